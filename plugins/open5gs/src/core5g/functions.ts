import type { Slice } from '@cellrig/5g';
import type { Plmn } from '@cellrig/core';
import type { Insider } from '../addresses.js';
import { at, plmnId, smfKeys, upfConfig, type Config, type Site } from '../config.js';
import { ASSOCIATED, type Blueprint, type Sign } from '../daemon.js';

export const SBI_PORT = 7777;

const REGISTERED: Sign = { what: 'is registered with the NRF', pattern: /NF registered \[Heartbeat/, peer: 'nrf' };

const PLAIN_SERVICES = ['ausf', 'udm', 'udr', 'pcf', 'bsf'] as const;

/** An NRF that is started again knows nobody. Each function finds that out at its next heartbeat, and registers. */
const RETURNS = (['amf', 'smf', ...PLAIN_SERVICES] as const).map((peer): Sign => ({
  what: 'has the running functions back',
  pattern: REGISTERED.pattern,
  peer,
}));

/** What the core serves. */
export interface Network {
  readonly plmn: Plmn;
  readonly tac: number;
  readonly slices: readonly Slice[];
  readonly dnns: readonly string[];
}

/** The functions call each other directly: an SCP between them would hide from the ladder who asks whom. */
function sbi({ addresses }: Site, name: Insider): Config {
  const server = [{ address: addresses.of(name), port: SBI_PORT }];
  const client = { nrf: [{ uri: `http://${addresses.of('nrf')}:${SBI_PORT}` }] };
  return { sbi: name === 'nrf' ? { server } : { server, client } };
}

function amfKeys({ addresses }: Site, { plmn, tac, slices }: Network): Config {
  return {
    ngap: { server: at(addresses.outside) },
    amf_name: 'cellrig',
    network_name: { full: 'cellrig' },
    guami: [{ ...plmnId(plmn), amf_id: { region: 1, set: 1 } }],
    tai: [{ ...plmnId(plmn), tac }],
    plmn_support: [{ ...plmnId(plmn), s_nssai: slices }],
    // Without a cipher, captures show what NAS says.
    security: { integrity_order: ['NIA2', 'NIA1'], ciphering_order: ['NEA0', 'NEA2', 'NEA1'] },
    // Open5GS has no default for the periodic update, and takes only what TS 24.008 10.5.7.4a can encode.
    time: { t3512: { value: 3600 } },
  };
}

/** The functions of the 5G core, each after those that it needs. `network` is asked at each start. */
export function core5gFunctions(network: () => Network): Blueprint[] {
  const service = (name: Insider, keys: (site: Site) => Config = () => ({})): Blueprint => ({
    name,
    after: ['nrf'],
    signs: [REGISTERED],
    config: (site) => ({
      ...((name === 'udr' || name === 'pcf') && { db_uri: site.dbUri }),
      // Beyond this level it logs each SIM's keys in a hex dump, where no mask finds them.
      ...(name === 'udr' && { logger: { level: 'info' } }),
      [name]: { ...sbi(site, name), ...keys(site) },
    }),
  });
  return [
    {
      name: 'nrf',
      signs: RETURNS,
      config: (site) => ({ nrf: { serving: [plmnId(network().plmn)], ...sbi(site, 'nrf') } }),
    },
    { name: 'upf', signs: [{ ...ASSOCIATED, peer: 'smf' }], config: (site) => upfConfig(site, site.addresses.outside) },
    service('amf', (site) => amfKeys(site, network())),
    { ...service('smf', smfKeys), after: ['nrf', 'upf'], signs: [REGISTERED, { ...ASSOCIATED, peer: 'upf' }] },
    ...PLAIN_SERVICES.map((name) => service(name)),
  ];
}
