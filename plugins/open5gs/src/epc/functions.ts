import type { Plmn } from '@cellrig/core';
import type { Insider } from '../addresses.js';
import { at, plmnId, smfKeys, upfConfig, type Config, type Site } from '../config.js';
import { ASSOCIATED, type Blueprint } from '../daemon.js';
import { CONNECTED, DIAMETER_FILE, diameterConfig } from './diameter.js';

const freeDiameter = DIAMETER_FILE;

const diameter = (name: Insider, peer: Insider): Pick<Blueprint, 'name' | 'files'> => ({
  name,
  files: (ground) => ({ [DIAMETER_FILE]: diameterConfig(ground, name, peer) }),
});

function mmeKeys({ addresses }: Site, plmn: Plmn, tac: number): Config {
  return {
    freeDiameter,
    s1ap: { server: at(addresses.outside) },
    gtpc: { server: at(addresses.of('mme')), client: { sgwc: at(addresses.of('sgwc')), smf: at(addresses.of('smf')) } },
    mme_name: 'cellrig',
    network_name: { full: 'cellrig' },
    gummei: [{ ...plmnId(plmn), mme_gid: 1, mme_code: 1 }],
    tai: [{ ...plmnId(plmn), tac }],
    // Without a cipher, captures show what NAS says.
    security: { integrity_order: ['EIA2', 'EIA1'], ciphering_order: ['EEA0', 'EEA2', 'EEA1'] },
  };
}

/** The functions of the EPC, each after those that it needs. */
export function epcFunctions(plmn: Plmn, tac: number): Blueprint[] {
  return [
    { ...diameter('hss', 'mme'), config: ({ dbUri }) => ({ db_uri: dbUri, hss: { freeDiameter } }) },
    { ...diameter('pcrf', 'smf'), config: ({ dbUri }) => ({ db_uri: dbUri, pcrf: { freeDiameter } }) },
    { name: 'upf', config: (site) => upfConfig(site, site.addresses.of('upf')) },
    {
      name: 'sgwu',
      config: ({ addresses }) => ({
        sgwu: { pfcp: { server: at(addresses.of('sgwu')) }, gtpu: { server: at(addresses.outside) } },
      }),
    },
    {
      name: 'sgwc',
      after: ['sgwu'],
      signs: [ASSOCIATED],
      config: ({ addresses }) => {
        const server = at(addresses.of('sgwc'));
        return { sgwc: { gtpc: { server }, pfcp: { server, client: { sgwu: at(addresses.of('sgwu')) } } } };
      },
    },
    {
      ...diameter('smf', 'pcrf'),
      after: ['upf', 'pcrf'],
      signs: [ASSOCIATED, CONNECTED],
      config: (site) => ({ smf: { ...smfKeys(site), freeDiameter } }),
    },
    {
      ...diameter('mme', 'hss'),
      after: ['hss'],
      signs: [CONNECTED],
      config: (site) => ({ mme: mmeKeys(site, plmn, tac) }),
    },
  ];
}
