import type { Socket as UdpSocket } from 'node:dgram';
import { once } from 'node:events';
import type { Server, Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Machine } from '../machine.js';
import { AbisLink, identityResponse, TAG, type OmlMessage } from './abis-link.js';
import { decodeNvram, encodeNvram, type Nvram } from './nvram.js';
import { acknowledge, ALL, CLASS, comply, objectsOfTrx, reportState, STATION_OBJECTS, TYPE } from './oml.js';

const PORT = { oml: 3002, rsl: 3003, setup: 3006 };
/** Milliseconds. */
const BOOT_TIME = 200;
const REDIAL_TIME = 200;

export interface NanoBtsOptions extends Nvram {
  /** The unit that this one is chained to as a further TRX. */
  readonly master?: NanoBtsStandIn;
}

/** From one boot to the next loss of power or restart. */
interface Life {
  /** The NVRAM as it was at the boot. */
  readonly settings: Nvram;
  readonly ended: AbortSignal;
}

/**
 * One ip.access nanoBTS unit, without a radio. It answers abisip-find and ipaccess-config, reads its settings only
 * when it boots, and brings up OML and RSL with a BSC. It is without power at first.
 */
export class NanoBtsStandIn {
  nvram: Nvram;
  /** `power on`, `power off`, `restart`, and `store KEY VALUE` for each setting that it is sent. */
  readonly history: string[] = [];
  /** How many connections of ipaccess-config it will yet reset, as a unit does just after its boot. */
  resets = 0;
  refusesSettings = false;
  readonly #chain: NanoBtsStandIn[];
  #power: AbortController | undefined;
  #life: Life | undefined;
  #oml: AbisLink | undefined;

  private constructor(
    private readonly machine: Machine,
    private readonly discovery: UdpSocket,
    private readonly setup: Server,
    { master, ...nvram }: NanoBtsOptions,
  ) {
    this.nvram = nvram;
    this.#chain = master ? master.#chain : [];
    this.#chain.push(this);
    discovery.on('message', (request, finder) => {
      if (!this.#life) return;
      // Over UDP the length comes low byte first, and a byte of padding follows the header.
      const response = identityResponse(request.subarray(4), this.#identity(this.#life));
      discovery.send(Buffer.concat([Buffer.of(response.length, 0, 0xfe, 0), response]), finder.port, finder.address);
    });
    setup.on('connection', (socket) => {
      if (!this.#life || this.resets-- > 0) socket.resetAndDestroy();
      else this.#serveSetup(this.#link(socket, this.#life), this.#life);
    });
  }

  /** It takes a machine of its own, since it listens for broadcasts. */
  static async start(machine: Machine, options: NanoBtsOptions): Promise<NanoBtsStandIn> {
    const discovery = await machine.sockets.bind('0.0.0.0', PORT.setup);
    return new NanoBtsStandIn(machine, discovery, await machine.sockets.listen(machine.addr, PORT.setup), options);
  }

  get addr(): string {
    return this.machine.addr;
  }

  setPower(on: boolean): void {
    this.history.push(on ? 'power on' : 'power off');
    if (on) this.#boot();
    else this.#halt();
  }

  close(): void {
    this.#halt();
    this.discovery.close();
    this.setup.close();
  }

  #halt(): void {
    this.#power?.abort();
    this.#life = undefined;
  }

  #boot(): void {
    this.#halt();
    const { signal } = (this.#power = new AbortController());
    const live = async (): Promise<void> => {
      await sleep(BOOT_TIME, undefined, { signal });
      const life = (this.#life = { settings: this.nvram, ended: signal });
      // The master starts over, and so reports this TRX too.
      if (trxOf(life) !== 0) {
        for (const unit of this.#chain) unit.#oml?.socket.destroy();
        return;
      }
      for (;;) {
        await this.#callBsc(life).catch(() => undefined);
        await sleep(REDIAL_TIME, undefined, { signal });
      }
    };
    live().catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
  }

  #serveSetup(link: AbisLink, life: Life): void {
    reportState(link, [CLASS.baseband, 0, trxOf(life), ALL], false);
    link.onOml = (request) => {
      if (request.type === TYPE.getAttributes) acknowledge(link, request, encodeNvram(this.nvram));
      if (request.type === TYPE.setNvram) this.#store(link, request);
      if (request.type === TYPE.restart) {
        this.history.push('restart');
        acknowledge(link, request);
        link.socket.once('close', () => this.#life === life && this.#boot());
      }
    };
  }

  #store(link: AbisLink, request: OmlMessage): void {
    if (this.refusesSettings) return link.sendOml({ ...request, type: request.type + 2 });
    const changes = decodeNvram(request.attributes);
    this.history.push(...Object.entries(changes).map(([key, value]) => `store ${key} ${value}`));
    this.nvram = { ...this.nvram, ...changes };
    acknowledge(link, request);
  }

  /** Resolves when the link is gone. */
  async #callBsc(life: Life): Promise<void> {
    const { omlAddr, unitId } = life.settings;
    const oml = (this.#oml = this.#link(await this.machine.sockets.connect(omlAddr, PORT.oml), life));
    const transceivers = new Map<number, [NanoBtsStandIn, Life]>();
    oml.onIdentified = () => {
      for (const unit of this.#chain) {
        const its = unit.#life;
        if (its?.settings.unitId.startsWith(unitId.replace(/\d+$/, ''))) transceivers.set(trxOf(its), [unit, its]);
      }
      for (const object of [...STATION_OBJECTS, ...[...transceivers.keys()].flatMap(objectsOfTrx)])
        reportState(oml, object, false);
    };
    oml.onOml = (request) => {
      comply(oml, request);
      const [unit, its] = transceivers.get(request.object[2]) ?? [];
      if (request.type !== TYPE.connectRsl || !unit || !its) return;
      unit.machine.sockets.connect(omlAddr, PORT.rsl).then(
        (socket) => unit.#link(socket, its),
        () => oml.socket.destroy(),
      );
    };
    await once(oml.socket, 'close');
  }

  #link(socket: Socket, life: Life): AbisLink {
    const drop = (): void => void socket.destroy();
    if (life.ended.aborted) drop();
    life.ended.addEventListener('abort', drop);
    socket.once('close', () => life.ended.removeEventListener('abort', drop));
    return new AbisLink(socket, this.#identity(life));
  }

  #identity({ settings }: Life): Map<number, string> {
    const number = this.addr.split('.').at(-1) ?? '';
    return new Map([
      [TAG.serialNumber, number],
      [TAG.name, 'stand-in'],
      [TAG.ipAddress, this.addr],
      [TAG.macAddress, `02:00:00:00:01:${Number(number).toString(16)}`],
      [TAG.unitId, settings.unitId],
    ]);
  }
}

const trxOf = ({ settings }: Life): number => Number(settings.unitId.split('/')[2]);
