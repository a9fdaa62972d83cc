import type { Socket } from 'node:dgram';
import { EventEmitter } from 'node:events';
import type { Octets } from './codec/octets.js';
import { dropIfMalformed, type Log } from './errors.js';
import { ChannelType, decodeGsmtap } from './radio/gsmtap.js';
import { GsmtapLink } from './radio/gsmtap-link.js';
import { joinGroup, type Group } from './radio/multicast.js';
import { Beacon, type Cell } from './rr/cell.js';

/** The multicast groups of an osmo-bts-virtual. */
export interface Groups {
  /** Where the station sends: its `virtual-um ms-multicast-group`. */
  readonly downlink: Group;
  /** Where the station listens: its `virtual-um bts-multicast-group`. */
  readonly uplink: Group;
}

const COMMON_CHANNELS: readonly number[] = [ChannelType.BCCH, ChannelType.CCCH, ChannelType.AGCH, ChannelType.PCH];

/**
 * The cells that phones can hear. Any number of phones share one Air, and with it one socket per base station and the
 * work of decoding its broadcasts. `change` tells that a cell has come, gone or changed its system information.
 */
export class Air extends EventEmitter<{ change: [] }> {
  readonly #log: Log;
  readonly #sockets = new Set<Socket>();
  readonly #beacons = new Set<Beacon>();
  #closed = false;

  constructor(log: Log = () => undefined) {
    super();
    this.#log = log;
    this.setMaxListeners(0);
  }

  /** Starts to listen to a base station, which need not run yet. */
  async tune({ downlink, uplink }: Groups): Promise<void> {
    const socket = await joinGroup(downlink);
    if (this.#closed) return void socket.close();
    this.#sockets.add(socket);
    const report = (error: Error | null): void => {
      if (error) this.#log(`${downlink.addr}: ${error.message}`);
    };
    const receive = this.plug((datagram) => {
      if (this.#sockets.has(socket)) socket.send(datagram, uplink.port, uplink.addr, report);
    });
    socket.on('message', receive).on('error', report);
  }

  /** Like `tune`, for GSMTAP that travels some other way. Returns the function to call with each downlink datagram. */
  plug(transmit: (datagram: Octets) => void): (datagram: Octets) => void {
    const link = new GsmtapLink(transmit);
    const byArfcn = new Map<number, Beacon>();
    const discover = (arfcn: number): Beacon => {
      const beacon = new Beacon(link, arfcn, () => this.emit('change'));
      byArfcn.set(arfcn, beacon);
      this.#beacons.add(beacon);
      return beacon;
    };
    return (datagram) =>
      dropIfMalformed(this.#log, 'block', () => {
        const block = decodeGsmtap(datagram);
        if (block.uplink || this.#closed) return;
        link.deliver(block);
        if (COMMON_CHANNELS.includes(block.type)) (byArfcn.get(block.arfcn) ?? discover(block.arfcn)).receive(block);
      });
  }

  /** @internal */
  cells(): Cell[] {
    return [...this.#beacons].flatMap(({ cell }) => cell ?? []);
  }

  close(): void {
    this.#closed = true;
    for (const socket of this.#sockets) socket.close();
    this.#sockets.clear();
    for (const beacon of this.#beacons) beacon.lose();
  }
}
