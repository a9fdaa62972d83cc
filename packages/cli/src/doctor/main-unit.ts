import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { accessSync, constants, existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Context, Finding, IpAddress, Logger } from '@cellrig/core';
import { openStore, textAt, type Lab } from '@cellrig/core/internal';
import { findingOf } from './finding.js';
import type { Item } from './inventory.js';

export function examineLocalAddress(subject: string, addr: string): Promise<Finding> {
  return findingOf(subject, `Add it to the main unit: ip address add ${addr}/PREFIX dev INTERFACE`, async () => {
    const socket = createSocket('udp4').bind(0, addr);
    try {
      await once(socket, 'listening');
    } catch {
      throw new Error(`no interface of this machine has ${addr}`);
    } finally {
      socket.close();
    }
  });
}

export function examineAddresses(items: readonly Item[]): Promise<Finding[]> {
  const addresses = items.filter(({ className }) => className === 'ip_address').map(({ conf }) => conf as IpAddress);
  return Promise.all(addresses.map(({ addr }) => examineLocalAddress(`ip_address ${addr}: is local`, addr)));
}

/** Starts a capture as a run does. `errors` receives what the context logs as errors. */
export async function examineCapture(context: Context, errors: readonly string[]): Promise<Finding[]> {
  const remedy = 'Install tcpdump, and for a user other than root: setcap cap_net_raw+ep "$(command -v tcpdump)"';
  const probe = async (): Promise<void> => {
    // No packet has this address, so nobody's traffic is recorded.
    await context.capture({ dir: context.directory('capture'), name: 'probe', filter: 'host 0.0.0.1' });
    const complaint = errors.find((line) => line.includes(`no packet capture on ${context.localHost.name}`));
    if (complaint) throw new Error(complaint.replace(/^warning: /, ''));
  };
  return [await findingOf('packet capture', remedy, probe, 'warning')];
}

export async function examineState(lab: Lab, log: Logger): Promise<Finding[]> {
  const { stateDir, stateStore } = lab.main;
  const type = (stateStore && textAt(stateStore, 'type')) ?? 'file';
  if (type === 'file') {
    const remedy =
      "Make it a directory that all the lab's users can write, files included, or choose another state_dir";
    return [await findingOf(`state_dir ${stateDir}`, remedy, () => probeDirectory(stateDir))];
  }
  const probe = async (): Promise<string> => {
    const store = await openStore(lab, log);
    return `${(await store.list().finally(() => store.close())).length} reservations`;
  };
  return [await findingOf(`state store ${type}`, 'Start its server, or correct state_store in main.conf', probe)];
}

function probeDirectory(dir: string): string | undefined {
  let nearest = dir;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory()) throw new Error(`${nearest} is not a directory`);
  const files = nearest === dir ? readdirSync(dir).filter((name) => name === 'lock' || name.endsWith('.state')) : [];
  for (const path of [nearest, ...files.map((name) => join(dir, name))]) {
    try {
      accessSync(path, constants.R_OK | constants.W_OK);
    } catch {
      throw new Error(`this user cannot write ${path}`);
    }
  }
  return nearest === dir ? undefined : 'the first run will make it';
}
