import type { ConfigEdit } from '@cellrig/5g';
import { CellrigError, messageOf, type Plmn } from '@cellrig/core';
import { parse, stringify } from 'yaml';
import type { Addresses, Insider } from './addresses.js';
import type { Release } from './release.js';

/** A program's YAML file. Keys whose value is undefined are left out. */
export type Config = Readonly<Record<string, unknown>>;

/** What the configs of all functions are made from. */
export interface Site {
  readonly addresses: Addresses;
  readonly release: Release;
  readonly dbUri: string;
  isRunning(name: Insider): boolean;
}

export const at = (address: string): Config[] => [{ address }];

export const plmnId = ([mcc, mnc]: Plmn): Config => ({ plmn_id: { mcc, mnc } });

/** One pool serves every DNN. */
function pool({ addresses, release }: Site): Config {
  const { ueNet, tunAddr, prefixLength } = addresses;
  return release.hasGatewayKey ? { subnet: ueNet, gateway: tunAddr } : { subnet: `${tunAddr}/${prefixLength}` };
}

/** The SMF's keys that are the same in the 5G core and in the EPC, where it is the PGW-C. */
export function smfKeys(site: Site): Config {
  const own = { server: at(site.addresses.of('smf')) };
  return {
    pfcp: { ...own, client: { upf: at(site.addresses.of('upf')) } },
    gtpc: own,
    gtpu: own,
    session: [pool(site)],
    // A lab's UEs have no business asking a public server.
    dns: [site.addresses.tunAddr],
    mtu: 1400,
  };
}

export function upfConfig(site: Site, gtpuAddr: string): Config {
  const { addresses } = site;
  return {
    upf: {
      // One that is started again calls its SMF, which would else take some 20 s to notice.
      pfcp: {
        server: at(addresses.of('upf')),
        client: site.isRunning('smf') ? { smf: at(addresses.of('smf')) } : undefined,
      },
      gtpu: { server: at(gtpuAddr) },
      session: [{ ...pool(site), dev: addresses.tunName }],
    },
  };
}

const isMapping = (value: unknown): value is Config =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Mappings merge, null takes a key away, and all else replaces. */
function overlaid(base: unknown, top: unknown): unknown {
  if (!isMapping(base) || !isMapping(top)) return top ?? undefined;
  const merged = Object.entries(top).map(([key, value]): [string, unknown] => [key, overlaid(base[key], value)]);
  return { ...base, ...Object.fromEntries(merged) };
}

// Open5GS's parser knows no aliases.
const format = (config: unknown): string => stringify(config, { aliasDuplicateObjects: false, lineWidth: 0 });

/** The text of a function's file, with a test's edits. */
export async function render(name: string, config: Config, edits: readonly ConfigEdit[]): Promise<string> {
  // Open5GS reads every scalar as text, and so does this: an MNC of 01 is not 1.
  const read = (text: string): unknown => {
    try {
      return parse(text, { schema: 'failsafe' });
    } catch (error) {
      throw new CellrigError('invalid', `editConfig has made ${name}.yaml unreadable: ${messageOf(error)}`);
    }
  };
  let text = format(config);
  for (const edit of edits) {
    const edited: unknown = typeof edit === 'function' ? await edit(text) : format(overlaid(read(text), edit));
    if (typeof edited !== 'string')
      throw new CellrigError('invalid', `the function given to editConfig of the ${name} has to return the new text`);
    read((text = edited));
  }
  return text;
}
