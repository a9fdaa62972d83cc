import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import type { Octets } from '../codec/octets.js';
import { dropIfMalformed, HandsetError, type Log } from '../errors.js';
import { framesBetween } from '../radio/frame-clock.js';
import { RECEIVE_BUFFER } from '../radio/multicast.js';
import { MasterClock } from './clock.js';
import { TdmaFrame } from './tdma-frame.js';
import { CarrierControl } from './trxc.js';
import { decodeDownlink, encodeUplink } from './trxd.js';
import { Understudy } from './understudy.js';

/** Where an osmo-bts-trx expects its transceiver. */
export interface TransceiverSite {
  /** The station's name, by which a phone's attenuation is set. */
  readonly label: string;
  /** Its `osmotrx ip local`. */
  readonly stationAddr: string;
  /** Its `osmotrx ip remote`, which has to be an address of this machine. */
  readonly addr: string;
  /** How many TRX it has. */
  readonly carriers: number;
}

/** The clock has this port. Each carrier has the next two, for control and for data. The station's are 100 higher. */
const BASE_PORT = 5700;
const STATION_OFFSET = 100;

/**
 * The radio hardware of an osmo-bts-trx, in software. Time on its air passes as the station's bursts come, and each
 * downlink frame is answered with the uplink frame of the same number. So neither side loses a burst when the other
 * stalls.
 */
export class Transceiver {
  readonly carriers: readonly CarrierControl[];
  #sockets: readonly Socket[] = [];
  #clock: MasterClock | undefined;
  /** Frames of which bursts have come and that have not been on the air, by number. */
  readonly #pending = new Map<number, TdmaFrame>();
  /** The first carrier's last. It sends in every frame. */
  #newest: TdmaFrame | undefined;

  constructor(
    private readonly site: TransceiverSite,
    private readonly onAir: (frame: TdmaFrame) => void,
    private readonly log: Log,
  ) {
    this.carriers = Array.from({ length: site.carriers }, () => new CarrierControl());
  }

  async open(): Promise<void> {
    const { addr, stationAddr } = this.site;
    this.#sockets = Array.from({ length: 1 + 2 * this.carriers.length }, (_, offset) =>
      // The clock shares its port with its understudy.
      createSocket({ type: 'udp4', recvBufferSize: RECEIVE_BUFFER, reuseAddr: offset === 0 }),
    );
    for (const [offset, socket] of this.#sockets.entries()) {
      const port = BASE_PORT + offset;
      try {
        await once(socket.bind(port, addr), 'listening');
        socket.connect(port + STATION_OFFSET, stationAddr);
        await once(socket, 'connect');
      } catch (error) {
        this.close();
        const reason = error instanceof Error ? error.message : String(error);
        const advice = 'The address has to be one of this machine, where no other transceiver runs';
        throw new HandsetError('no-service', `the transceiver cannot use ${addr}:${port} (${reason}). ${advice}`);
      }
      // A port is refused whenever the station is not running.
      socket.on('error', (error: NodeJS.ErrnoException) => {
        if (error.code !== 'ECONNREFUSED') this.log(`${addr}:${port}: ${error.message}`);
      });
    }
    for (const index of this.carriers.keys()) {
      this.#sockets[1 + 2 * index]?.on('message', (command) => this.#onCommand(index, command.toString('latin1')));
      this.#sockets[2 + 2 * index]?.on('message', (datagram) =>
        dropIfMalformed(this.log, 'burst', () => this.#onBursts(index, datagram)),
      );
    }
  }

  close(): void {
    this.#stopClock();
    for (const socket of this.#sockets) socket.close();
    this.#sockets = [];
  }

  #onCommand(index: number, command: string): void {
    const response = this.carriers[index]?.obey(command);
    if (response === undefined) return;
    this.#sockets[1 + 2 * index]?.send(response);
    if (!this.carriers[0]?.powered) this.#stopClock();
    else this.#clock ??= this.#startClock();
  }

  #startClock(): MasterClock {
    const { addr, stationAddr } = this.site;
    const line = { addr, port: BASE_PORT, stationAddr, stationPort: BASE_PORT + STATION_OFFSET };
    return new MasterClock((indication) => this.#sockets[0]?.send(indication), new Understudy(line, this.log));
  }

  #stopClock(): void {
    this.#clock?.stop();
    this.#clock = this.#newest = undefined;
    this.#pending.clear();
  }

  #onBursts(index: number, datagram: Octets): void {
    const { frame: number, bursts } = decodeDownlink(datagram);
    const previous = this.#newest;
    const isNew = !previous || framesBetween(previous.number, number) > 0;
    // A station whose clock was set back sends frames again, and those have been on the air.
    const frame = this.#pending.get(number) ?? (isNew ? new TdmaFrame(number, this.carriers) : undefined);
    if (!frame || !this.#clock) return;
    this.#pending.set(number, frame);
    Object.assign(frame.downlink[index] ?? [], bursts);
    if (index > 0 || !isNew) return;

    this.#newest = frame;
    this.#clock.heard(number);
    if (this.carriers.length > 1) {
      // The other carriers' share of the last frame was sent before this one, and is read in the loop's next turn.
      if (previous) setImmediate(() => setImmediate(() => this.#air(previous)));
    } else if (this.carriers[0]?.version === 2) this.#air(frame);
    else if (previous) this.#air(previous);
  }

  #air(frame: TdmaFrame): void {
    if (!this.#pending.delete(frame.number)) return;
    this.onAir(frame);
    for (const [index, { version, arfcn }] of this.carriers.entries()) {
      const bursts = frame.uplink(index, (timeslot, count) =>
        this.log(`${count} bursts collide in frame ${frame.number}, timeslot ${timeslot} of ARFCN ${arfcn}`),
      );
      for (const datagram of encodeUplink(version, index, frame.number, bursts))
        this.#sockets[2 + 2 * index]?.send(datagram);
    }
  }
}
