import { open, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Context, Host } from '@cellrig/core';
import type { Addresses } from './addresses.js';

/** Overwrites each key in a file with as many asterisks, so that the packets keep their lengths. */
export async function maskKeys(path: string, keys: ReadonlySet<string>): Promise<void> {
  const wanted = new Set([...keys].map((key) => key.toLowerCase()));
  const text = await readFile(path, 'latin1');
  const file = await open(path, 'r+');
  try {
    for (const { 0: key, index } of text.matchAll(/(?<![\da-f])[\da-f]{32}(?![\da-f])/gi))
      if (wanted.has(key.toLowerCase())) await file.write('*'.repeat(key.length), index);
  } finally {
    await file.close();
  }
}

/** Records the core's signalling. The users' packets are left out: iperf3 would fill the disk. */
export async function record(
  context: Context,
  host: Host,
  addresses: Addresses,
  keys: ReadonlySet<string>,
): Promise<void> {
  const dir = context.directory(`open5gs_${addresses.outside}`);
  // The UDR hands a SIM's keys to the UDM as JSON. This runs when the capture has stopped.
  context.defer(async () => {
    const files = await readdir(join(dir, 'pcap')).catch(() => []);
    for (const file of files.filter((name) => name.endsWith('.pcap'))) await maskKeys(join(dir, 'pcap', file), keys);
  });
  const inside = `net ${addresses.insideNet} and not host ${addresses.of('mongod')} and not udp port 2152`;
  await context.capture({ dir, host, name: 'open5gs', filter: `(sctp and host ${addresses.outside}) or (${inside})` });
}
