import { rightsOn, shell } from '@cellrig/user-plane';
import type { Insider } from '../addresses.js';
import type { Ground } from '../daemon.js';
import { SBI_PORT } from './functions.js';

/**
 * A function that ends may close a connection without HTTP/2's GOAWAY. Its peer's libcurl then sends the next request
 * into that connection, and Open5GS does not try again. One that the kernel has aborted is seen to be dead.
 */
export async function abortConnectionsTo(name: Insider, { installation: { host }, addresses }: Ground): Promise<void> {
  const ss = (await rightsOn(host)) === 'sudo' ? 'sudo -n ss' : 'ss';
  const script = `${ss} --kill --tcp state close-wait dst "$1"`;
  await shell(host, `abort the connections to the ${name}`, script, `${addresses.of(name)}:${SBI_PORT}`);
}
