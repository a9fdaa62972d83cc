import { EventEmitter } from 'node:events';
import { BurstLink } from './burst/burst-link.js';
import type { Octets } from './codec/octets.js';
import { dropIfMalformed, type Log } from './errors.js';
import { ChannelType, decodeGsmtap, type Block } from './radio/gsmtap.js';
import { GsmtapLink } from './radio/gsmtap-link.js';
import type { RadioLink } from './radio/link.js';
import { joinGroup, type Group } from './radio/multicast.js';
import { Beacon, type Cell } from './rr/cell.js';
import type { TransceiverSite } from './transceiver/transceiver.js';

/** The multicast groups of an osmo-bts-virtual. */
export interface Groups {
  /** The station's name, by which a phone's attenuation is set. */
  readonly label?: string;
  /** Where the station sends: its `virtual-um ms-multicast-group`. */
  readonly downlink: Group;
  /** Where the station listens: its `virtual-um bts-multicast-group`. */
  readonly uplink: Group;
}

const COMMON_CHANNELS: readonly number[] = [ChannelType.BCCH, ChannelType.CCCH, ChannelType.AGCH, ChannelType.PCH];

/**
 * The cells that phones can hear. Any number of phones share one Air, and with it one link per base station and the
 * work of decoding its broadcasts. `change` tells that a cell has come, gone or changed its system information or its power.
 */
export class Air extends EventEmitter<{ change: [] }> {
  readonly #log: Log;
  readonly #sockets = new Set<{ close(): void }>();
  readonly #beacons = new Set<Beacon>();
  #closed = false;

  constructor(log: Log = () => undefined) {
    super();
    this.#log = log;
    this.setMaxListeners(0);
  }

  /** Starts to listen to a base station, which need not run yet. */
  async tune({ label, downlink, uplink }: Groups): Promise<void> {
    const socket = await joinGroup(downlink);
    if (this.#closed) return void socket.close();
    this.#sockets.add(socket);
    const report = (error: Error | null): void => {
      if (error) this.#log(`${downlink.addr}: ${error.message}`);
    };
    const receive = this.plug((datagram) => {
      if (this.#sockets.has(socket)) socket.send(datagram, uplink.port, uplink.addr, report);
    }, label);
    socket.on('message', receive).on('error', report);
  }

  /** Like `tune`, for GSMTAP that travels some other way. Returns the function to call with each downlink datagram. */
  plug(transmit: (datagram: Octets) => void, label = ''): (datagram: Octets) => void {
    const link = new GsmtapLink(label, transmit);
    const follow = this.#follower();
    return (datagram) =>
      dropIfMalformed(this.#log, 'block', () => {
        const block = decodeGsmtap(datagram);
        if (block.uplink || this.#closed) return;
        link.deliver(block);
        if (COMMON_CHANNELS.includes(block.type)) follow(link, block);
      });
  }

  /** Is the transceiver of an osmo-bts-trx until `close`. The station may start, and start again, at any time after. */
  async serve(site: TransceiverSite): Promise<void> {
    const follow = this.#follower();
    const link: BurstLink = new BurstLink(
      site,
      { commonBlock: (block) => follow(link, block), levelChanged: () => this.emit('change') },
      this.#log,
    );
    await link.transceiver.open();
    if (this.#closed) link.transceiver.close();
    else this.#sockets.add(link.transceiver);
  }

  /** @internal */
  allCells(): Cell[] {
    return [...this.#beacons].flatMap(({ cell }) => cell ?? []);
  }

  /** The cells on GSMTAP, whose links take raw blocks. */
  cells(): (Cell & { readonly link: GsmtapLink })[] {
    return this.allCells().filter((cell): cell is Cell & { link: GsmtapLink } => cell.link instanceof GsmtapLink);
  }

  close(): void {
    this.#closed = true;
    for (const socket of this.#sockets) socket.close();
    this.#sockets.clear();
    for (const beacon of this.#beacons) beacon.lose();
  }

  /** Hands a station's common blocks to the beacon of their carrier. */
  #follower(): (link: RadioLink, block: Block) => void {
    const byArfcn = new Map<number, Beacon>();
    return (link, block) => {
      let beacon = byArfcn.get(block.arfcn);
      if (!beacon) {
        beacon = new Beacon(link, block.arfcn, () => this.emit('change'));
        byArfcn.set(block.arfcn, beacon);
        this.#beacons.add(beacon);
      }
      beacon.receive(block);
    };
  }
}
