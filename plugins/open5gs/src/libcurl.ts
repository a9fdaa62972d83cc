import { posix } from 'node:path';
import { shell } from '@cellrig/user-plane';
import { binaryOf } from './archives.js';
import type { Installation } from './installation.js';

export interface Libcurl {
  readonly path: string;
  readonly version: string;
}

/** What a function logs for each request that such a libcurl fails. */
export const SYMPTOM = /Error in the HTTP2 framing layer/;

export const REMEDY =
  "Put libcurl 8 or later into the lib/ of the trial's archive open5gs, or on LD_LIBRARY_PATH. " +
  'For Debian 12: apt-get install -t bookworm-backports libcurl3-gnutls';

const FIND = `path=$(LD_LIBRARY_PATH=$1 ldd "$2" | sed -n 's/.*libcurl.* => \\(.*\\) (0x.*/\\1/p' | head -n 1)
[ -z "$path" ] || { echo "$path"; grep -a -o 'libcurl/[0-9][0-9.]*' "$path" | head -n 1; }`;

/** The libcurl that the AMF loads; undefined if it is linked in. */
export async function libcurlOf({ host, root, libraryPath }: Installation): Promise<Libcurl | undefined> {
  const amf = posix.join(root, 'bin', binaryOf('amf'));
  const [path, banner] = (await shell(host, 'find libcurl', FIND, libraryPath, amf)).split('\n');
  return path && banner ? { path, version: banner.replace('libcurl/', '') } : undefined;
}

/** Says what is wrong with a libcurl, if anything is. */
export function faultOf({ path, version }: Libcurl): string | undefined {
  if (!version.startsWith('7.88.')) return undefined;
  return `libcurl ${version} breaks the 5G core of Open5GS: its HTTP/2 fails the functions' calls to each other (${path})`;
}
