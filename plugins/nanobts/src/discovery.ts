import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { CellrigError, codeOf, messageOf, type Context, type Process } from '@cellrig/core';
import { neighboursOf, notOnSubnet } from './neighbours.js';

/** Seconds. A unit takes a minute or two from power to its first answer. */
const BOOT_TIMEOUT = 300;
const DISCOVERY_PORT = 3006;

/** abisip-find on one local address, for as long as some unit is looked for. */
class Finder {
  #process: Promise<Process> | undefined;
  #stopped: Promise<unknown> = Promise.resolve();
  #seekers = 0;

  constructor(
    private readonly context: Context,
    private readonly localAddr: string,
  ) {}

  async find(label: string, addr: string): Promise<void> {
    const seen = new Set<string>();
    this.#seekers++;
    const launching = (this.#process ??= this.#stopped.then(() => this.#launch()));
    try {
      const stopListening = (await launching).onLine((line) => seen.add(/IP_Address='([^']*)'/.exec(line)?.[1] ?? ''));
      await this.context
        .wait(`${label} answers abisip-find from ${addr}`, () => seen.has(addr), {
          timeout: BOOT_TIMEOUT,
          explain: () => {
            const others = [...seen].filter(Boolean).join(', ') || 'none';
            return `Units that answer ${this.localAddr}: ${others}. Check its power, its cable and its address.`;
          },
        })
        .finally(stopListening);
    } finally {
      if (--this.#seekers === 0) {
        this.#process = undefined;
        await (this.#stopped = launching.then((process) => process.terminate()).catch(() => undefined));
      }
    }
  }

  async #launch(): Promise<Process> {
    await this.context.wait(`UDP port ${DISCOVERY_PORT} of ${this.localAddr} is free`, () => this.#portIsFree(), {
      timeout: BOOT_TIMEOUT,
      explain: () => 'Another abisip-find is using it.',
    });
    return this.context.launch({
      name: 'abisip-find',
      argv: ['abisip-find', '-i', '1', '-b', this.localAddr],
      sysroot: await this.context.trial.sysroot('osmo-bsc'),
    });
  }

  async #portIsFree(): Promise<boolean> {
    const socket = createSocket('udp4').bind(DISCOVERY_PORT, this.localAddr);
    try {
      await once(socket, 'listening');
      return true;
    } catch (error) {
      if (codeOf(error) === 'EADDRINUSE') return false;
      throw new CellrigError('device', `cannot search for a nanoBTS from ${this.localAddr}: ${messageOf(error)}`);
    } finally {
      await new Promise<void>((resolve) => socket.close(resolve));
    }
  }
}

/**
 * Waits until the unit at `addr` answers. abisip-find needs a fixed port, so it runs on the test's own BSC address
 * where it can: other runs then search at the same time.
 */
export async function discover(context: Context, label: string, addr: string, bscAddr: string): Promise<void> {
  const neighbours = await neighboursOf(context.localHost, addr);
  const localAddr = neighbours.includes(bscAddr) ? bscAddr : neighbours[0];
  if (localAddr === undefined) throw new CellrigError('device', `${label}: ${notOnSubnet(addr)}`);
  await context.shared(`abisip-find ${localAddr}`, () => new Finder(context, localAddr)).find(label, addr);
}
