import { CellrigError, messageOf, type Context, type Endpoint } from '@cellrig/core';

/** Both directions use the port that IANA has assigned to GSMTAP, so that Wireshark decodes them unasked. */
export const GSMTAP_PORT = 4729;

/**
 * A cell whose radio is GSMTAP over UDP multicast. A phone binds its socket to the downlink's group, not to 0.0.0.0:
 * Linux hands a wildcard socket every group that anyone on the machine has joined.
 */
export interface VirtualCell {
  readonly label: string;
  /** Where the station sends. */
  readonly downlink: Endpoint;
  /** Where the station listens. */
  readonly uplink: Endpoint;
}

/** The groups of the station at an address. Its last 23 bits choose them, so each station of a lab has its own. */
export function virtualCell(label: string, addr: string): VirtualCell {
  const [, second = 0, third = 0, fourth = 0] = addr.split('.').map(Number);
  // RFC 2365: 239/8 is for private use.
  const group = (half: number): Endpoint => ({
    addr: `239.${half + (second % 128)}.${third}.${fourth}`,
    port: GSMTAP_PORT,
  });
  return { label, downlink: group(0), uplink: group(128) };
}

/** Where the virtual cells and the virtual phones of one test meet. */
export class VirtualAir {
  readonly #cells = new Map<string, VirtualCell>();
  readonly #watchers = new Set<(cell: VirtualCell) => void>();

  static of(context: Context): VirtualAir {
    return context.shared('osmocom virtual air', () => new VirtualAir());
  }

  /** For a station to call as it starts. A restart is no news: its groups stay the same. */
  announce(cell: VirtualCell): void {
    if (this.#cells.has(cell.downlink.addr)) return;
    this.#cells.set(cell.downlink.addr, cell);
    for (const watcher of this.#watchers) watcher(cell);
  }

  /** Calls back with each cell that has started, and with each that starts later. Returns a function that stops that. */
  watch(watcher: (cell: VirtualCell) => void): () => void {
    for (const cell of this.#cells.values()) watcher(cell);
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }
}

/** What phones listen through, such as the `Air` of `@cellrig/handset`. */
export interface Receiver {
  tune(cell: VirtualCell): Promise<unknown>;
  close(): void;
}

/** A test's one receiver of that class. It hears the test's virtual cells, whenever they start, and no others. */
export function sharedReceiver<T extends Receiver>(context: Context, Class: new (log: (line: string) => void) => T): T {
  const receivers = context.shared('osmocom receivers', () => new Map<unknown, Receiver>());
  if (receivers.has(Class)) return receivers.get(Class) as T;

  const log = context.log.child('air');
  const receiver = new Class((line) => log.dbg(line));
  receivers.set(Class, receiver);
  const stopWatching = VirtualAir.of(context).watch((cell) => {
    receiver.tune(cell).catch((cause: unknown) => {
      context.fail(new CellrigError('device', `phones cannot hear ${cell.label}: ${messageOf(cause)}`, { cause }));
    });
  });
  context.defer(() => {
    stopWatching();
    receiver.close();
  });
  return receiver;
}
