import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { CellrigError, type Context, type Modem } from '@cellrig/core';
import type { ZmqPort } from '@cellrig/srsran';
import { cellsOf, type SrsEnbConf } from '../settings.js';
import type { Direction } from './air.js';
import { enbChannels, sampleRateOf, ueChannels, type Channel } from './bands.js';
import { MixerProcess } from './mixer-process.js';

export type Port = Channel & ZmqPort;

/** The ZeroMQ radio of one eNodeB, and its way to the UEs that were announced to it. */
export class Link {
  readonly sampleRate: number;
  /** Those of all eNodeBs of the test. */
  readonly #links: Set<Link>;
  /** A UE has its ports once the link is open. */
  readonly #ues = new Map<Modem, readonly Port[] | undefined>();
  #mixer: MixerProcess | undefined;
  #seat: readonly Port[] | undefined;
  /** Without a mixer both radios count samples from their start, so neither can start again alone. */
  #direct: 'unused' | 'used' | undefined;

  constructor(
    private readonly context: Context,
    private readonly conf: SrsEnbConf,
    private readonly enb: { readonly label: string; readonly addr: string },
  ) {
    this.sampleRate = sampleRateOf(conf);
    this.#links = context.shared('srsenb: links', () => new Set<Link>()).add(this);
  }

  announce(ue: Modem): void {
    if (!this.#ues.has(ue)) this.#ues.set(ue, undefined);
  }

  /** For each start of the eNodeB. Resolves to its ports. */
  async open(): Promise<readonly ZmqPort[]> {
    const partner = await this.#directPartner();
    this.#direct = partner && 'unused';
    return partner ? this.#openDirect(partner) : this.#openMixed();
  }

  /** The ports of the UE that is about to be switched on; without one, of the first that was announced. */
  portsOf(ue?: Modem): readonly Port[] {
    const { label } = this.enb;
    const [, ports] = [...this.#ues].find(([known]) => !ue || known.imsi() === ue.imsi()) ?? [];
    if (!ports) {
      const call = ue ? `ueAdd() with ${ue.label()}` : 'ueAdd()';
      throw new CellrigError('state', `${label} has a ZeroMQ radio: call ${call} before start()`);
    }
    if (ue && this.#direct === 'used') {
      const remedy = 'restart the eNodeB, or set its zmq_mixer to true';
      throw new CellrigError('state', `${label} has no mixer, so ${ue.label()} cannot be switched on again: ${remedy}`);
    }
    if (ue && this.#direct) this.#direct = 'used';
    return ports;
  }

  /** The other eNodeBs that a UE of this one was announced to. */
  #neighbours(): Link[] {
    return [...this.#links].filter((link) => link !== this && [...this.#ues.keys()].some((ue) => link.#ues.has(ue)));
  }

  /** The one UE that can do without a mixer, and should: its samples would otherwise make a detour by the main unit. */
  async #directPartner(): Promise<Modem | undefined> {
    const { context, conf } = this;
    const [ue, ...others] = this.#ues.keys();
    if (!ue || conf.zmq_mixer === true || this.#mixer) return undefined;

    const bands = (channels: readonly Channel[]): string => channels.map(({ band }) => band).join();
    const isPair = others.length === 0 && this.#neighbours().length === 0;
    const fits = isPair && bands(enbChannels(conf)) === bands(ueChannels(conf, ue.numCarriers));
    if (conf.zmq_mixer === false && !fits) {
      const limit =
        'without it one eNodeB serves one UE, with a carrier for each cell and a frequency for each carrier';
      throw new CellrigError('invalid', `${this.enb.label} needs the mixer, and has zmq_mixer false: ${limit}`);
    }
    if (!fits) return undefined;
    const hosts = await Promise.all([context.host(conf.run_node), context.host(ue.runNode()?.conf)]);
    return conf.zmq_mixer === false || hosts.every(({ isLocal }) => !isLocal) ? ue : undefined;
  }

  async #openDirect(ue: Modem): Promise<readonly ZmqPort[]> {
    const ports = await this.#ports(ueChannels(this.conf, ue.numCarriers), await this.#addrOf(ue), this.enb.addr);
    this.#ues.set(ue, ports);
    return ports.map(({ tx, rx }) => ({ tx: rx, rx: tx }));
  }

  async #openMixed(): Promise<readonly ZmqPort[]> {
    const isNew = !this.#mixer;
    const mixer = (this.#mixer ??= this.#mixerOfNeighbours() ?? new MixerProcess(this.context, this.sampleRate));
    const seat = async (sends: Direction, channels: readonly Channel[], addr: string): Promise<Port[]> => {
      const ports = await this.#ports(channels, addr, await ownAddressTowards(addr));
      await mixer.seat({ sends, channels: ports });
      return ports;
    };
    for (const [ue, ports] of this.#ues) {
      if (isNew || !ports)
        this.#ues.set(ue, await seat('uplink', ueChannels(this.conf, ue.numCarriers), await this.#addrOf(ue)));
    }
    return (this.#seat ??= await seat('downlink', enbChannels(this.conf), this.enb.addr));
  }

  /** eNodeBs that have a UE in common share one air. */
  #mixerOfNeighbours(): MixerProcess | undefined {
    const started = this.#neighbours().filter((link) => link.#mixer ?? link.#direct);
    const mixer = started[0] && started[0].#mixer;
    const apart = started.find((link) => !mixer || link.#mixer !== mixer);
    if (apart) throw this.#clash(apart, 'it started apart: call ueAdd() on all eNodeBs, and start this one first');

    for (const other of [...this.#links].filter((link) => mixer && link.#mixer === mixer)) {
      if (other.sampleRate !== this.sampleRate)
        throw this.#clash(other, `its num_prb is ${other.conf.num_prb}: give both one num_prb, or one base_srate`);
      const twin = cellsOf(this.conf).find(({ pci, dl_earfcn }) =>
        cellsOf(other.conf).some((cell) => cell.pci === pci && cell.dl_earfcn === dl_earfcn),
      );
      if (twin) throw this.#clash(other, `both have a cell with pci ${twin.pci} on channel ${twin.dl_earfcn}`);
    }
    return mixer;
  }

  #clash(other: Link, why: string): CellrigError {
    return new CellrigError('conflict', `${this.enb.label} cannot share its UEs' air with ${other.enb.label}: ${why}`);
  }

  /** A pair for each channel: the lab's counter steps by the size of the next block, so unequal blocks would overlap. */
  async #ports(channels: readonly Channel[], txAddr: string, rxAddr: string): Promise<Port[]> {
    const ports: Port[] = [];
    for (const channel of channels) {
      const port = Number(await this.context.next('zmq_port', 2));
      ports.push({ ...channel, tx: `tcp://${txAddr}:${port}`, rx: `tcp://${rxAddr}:${port + 1}` });
    }
    return ports;
  }

  /** A UE without a run node is on the main unit. */
  async #addrOf(ue: Modem): Promise<string> {
    return ue.runNode()?.runAddr() ?? (await ownAddressTowards(this.enb.addr));
  }
}

/** The main unit's address on the route to a peer. Connecting a UDP socket sends nothing. */
async function ownAddressTowards(peer: string): Promise<string> {
  const socket = createSocket('udp4');
  try {
    socket.connect(9, peer);
    await once(socket, 'connect');
    return socket.address().address;
  } finally {
    socket.close();
  }
}
