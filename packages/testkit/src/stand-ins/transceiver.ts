import type { Socket } from 'node:dgram';
import { localSockets, type Sockets } from './sockets.js';

const BASE_PORT = 5700;
const BTS_BASE_PORT = 5800;
/** TS 45.002 4.3.1, in milliseconds. */
const FRAME = 120 / 26;
const FRAMES_PER_INDICATION = 51;
const NEWEST_TRXD_VERSION = 2;
const NOMINAL_POWER = 23;

export interface TransceiverOptions {
  readonly addr: string;
  /** Default: 1. */
  readonly channels?: number;
  readonly sockets?: Sockets;
}

/** A transceiver for osmo-bts-trx. It answers TRXC and sends the clock; it drops every burst and receives none. */
export class TransceiverStandIn {
  /** What each channel was told, such as `TXTUNE 1876400`. */
  readonly commands: string[][] = [];
  readonly #sockets: Socket[] = [];
  #clock: NodeJS.Timeout | undefined;

  static async start({ addr, channels = 1, sockets = localSockets }: TransceiverOptions): Promise<TransceiverStandIn> {
    const transceiver = new TransceiverStandIn();
    // The clock's port, then for each channel one for control and one for bursts.
    const ports = Array.from({ length: 1 + 2 * channels }, (_, offset) => BASE_PORT + offset);
    for (const port of ports) transceiver.#sockets.push(await sockets.bind(addr, port));
    transceiver.#sockets.filter((_, offset) => offset % 2 === 1).forEach((control) => transceiver.#serve(control));
    return transceiver;
  }

  get isOn(): boolean {
    return this.#clock !== undefined;
  }

  close(): void {
    this.#powerOff();
    for (const socket of this.#sockets.splice(0)) socket.close();
  }

  #serve(control: Socket): void {
    const heard: string[] = [];
    this.commands.push(heard);
    control.on('message', (datagram, bts) => {
      const [kind, name = '', ...parameters] = datagram.toString().replace(/\0$/, '').split(' ');
      if (kind !== 'CMD') return;
      heard.push([name, ...parameters].join(' '));
      const answer = this.#execute(name, parameters, bts.address);
      control.send(`RSP ${name} ${answer.join(' ')}\0`, bts.port, bts.address);
    });
  }

  /** The status, and then the parameters of the response. */
  #execute(name: string, parameters: readonly string[], btsAddr: string): (string | number)[] {
    if (name === 'SETFORMAT') return [Math.min(Number(parameters[0]), NEWEST_TRXD_VERSION), ...parameters];
    if (name === 'NOMTXPOWER') return [0, NOMINAL_POWER];
    if (name === 'POWERON') this.#powerOn(btsAddr);
    if (name === 'POWEROFF') this.#powerOff();
    return [0, ...parameters];
  }

  #powerOn(btsAddr: string): void {
    const start = performance.now();
    const indicate = (): void => {
      const frame = Math.floor((performance.now() - start) / FRAME);
      this.#sockets[0]?.send(`IND CLOCK ${frame}\0`, BTS_BASE_PORT, btsAddr);
    };
    this.#clock ??= setInterval(indicate, FRAME * FRAMES_PER_INDICATION);
  }

  #powerOff(): void {
    clearInterval(this.#clock);
    this.#clock = undefined;
  }
}
