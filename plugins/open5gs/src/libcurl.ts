import type { Host } from '@cellrig/core';
import { shell } from '@cellrig/user-plane';

export interface Libcurl {
  readonly path: string;
  readonly version: string;
}

/** What a function logs for each request that such a libcurl fails. */
export const SYMPTOM = /Error in the HTTP2 framing layer/;

export const REMEDY =
  'Install libcurl 8 or later (Debian 12: apt-get install -t bookworm-backports libcurl3-gnutls), or put it on ' +
  "LD_LIBRARY_PATH. If the trial's archive open5gs holds the old one, pack it again";

const FIND = `path=$(LD_LIBRARY_PATH=$1 ldd "$2" | sed -n 's/.*libcurl.* => \\(.*\\) (0x.*/\\1/p' | head -n 1)
[ -z "$path" ] || { readlink -f "$path"; grep -a -o 'libcurl/[0-9][0-9.]*' "$path" | head -n 1; }`;

/** The libcurl that a program loads; undefined if it is linked in. */
export async function libcurlOf(host: Host, program: string, libraryPath: string): Promise<Libcurl | undefined> {
  const [path, banner] = (await shell(host, 'find libcurl', FIND, libraryPath, program)).split('\n');
  return path && banner ? { path, version: banner.replace('libcurl/', '') } : undefined;
}

/** Says what is wrong with a libcurl, if anything is. */
export function faultOf({ path, version }: Libcurl): string | undefined {
  if (!version.startsWith('7.88.')) return undefined;
  return `libcurl ${version} breaks the 5G core of Open5GS: its HTTP/2 fails the functions' calls to each other (${path})`;
}
