import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Insider } from '../addresses.js';
import type { Ground, Sign } from '../daemon.js';

export const DIAMETER_FILE = 'diameter.conf';
export const CONNECTED: Sign = { what: 'has its Diameter peer', pattern: /CONNECTED TO/ };

/** The dictionaries of S6a and Gx, each after those that it builds on. */
const DICTIONARIES = ['rfc5777', 'mip6i', 'nasreq', 'nas_mipv6', 'dcca', 'dcca_3gpp'];
const REALM = 'localdomain';

const quoted = (text: string): string => `"${text}"`;

/** From the archive if it has them. Else freeDiameter looks where it was installed. */
function extension({ installation: { sysroot, root, libDirs } }: Ground, dictionary: string): string {
  const file = `dict_${dictionary}.fdx`;
  const dir = libDirs.find((lib) => existsSync(join(sysroot.dir, lib, 'freeDiameter', file)));
  return dir === undefined ? file : posix.join(root, dir, 'freeDiameter', file);
}

/** freeDiameter's own config, for a function with one peer. Open5GS's YAML cannot switch off the port for TLS. */
export function diameterConfig(ground: Ground, own: Insider, peer: Insider): string {
  const { addresses } = ground;
  const statements = [
    `Identity = ${quoted(`${own}.${REALM}`)}`,
    `Realm = ${quoted(REALM)}`,
    `ListenOn = ${quoted(addresses.of(own))}`,
    // Plain TCP on loopback needs neither certificates nor SCTP.
    'SecPort = 0',
    'No_SCTP',
    'NoRelay',
    ...DICTIONARIES.map((dictionary) => `LoadExtension = ${quoted(extension(ground, dictionary))}`),
    `ConnectPeer = ${quoted(`${peer}.${REALM}`)} { ConnectTo = ${quoted(addresses.of(peer))}; No_TLS; }`,
  ];
  return statements.map((statement) => `${statement};\n`).join('');
}
