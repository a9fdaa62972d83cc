import { basename } from 'node:path';
import {
  BaseModem,
  CellrigError,
  messageOf,
  type Call,
  type Context,
  type ContextProtocol,
  type Enb,
  type Plmn,
  type Subscriber,
} from '@cellrig/core';
import { Calling } from './calling.js';
import { DataPlane } from './data-plane.js';
import type { Interface } from './dbus/api.js';
import type { Device } from './dbus/device.js';
import type { OfonoConf } from './declarations.js';
import { Messaging } from './messaging.js';
import { PacketData } from './packet-data.js';
import { Power } from './power.js';
import { Registration } from './registration.js';
import { readImsi } from './sim.js';

/** The interfaces that a modem must offer before `connect()` resolves. Others are waited for on first use. */
const FEATURE_INTERFACES: Partial<Record<string, Interface>> = {
  sim: 'SimManager',
  sms: 'MessageManager',
  ussd: 'SupplementaryServices',
  gprs: 'ConnectionManager',
};

function plmnOf(network: Plmn | Enb | undefined): Plmn | undefined {
  // An eNodeB tells a software UE where its radio is. A real modem finds it on the air.
  if (!Array.isArray(network)) return undefined;
  const codes = network.map(String);
  const [mcc = '', mnc = ''] = codes;
  if (codes.length === 2 && codes.every((code) => /^\d{1,3}$/.test(code))) return [mcc, mnc];
  throw new CellrigError('invalid', `expected a network as [mcc, mnc], and got ${JSON.stringify(network)}`);
}

/** A modem behind oFono. */
export class OfonoModem extends BaseModem<OfonoConf> {
  // osmo-gsm-tester's suites name a context's protocol by these.
  readonly CTX_PROT_IPv4: ContextProtocol = 'ip';
  readonly CTX_PROT_IPv6: ContextProtocol = 'ipv6';
  readonly CTX_PROT_IPv46: ContextProtocol = 'dual';

  readonly #device: Device;
  readonly #power: Power;
  readonly #registration: Registration;
  readonly #messaging: Messaging;
  readonly #calling: Calling;
  readonly #packetData: PacketData;
  readonly #dataPlane: DataPlane;
  #imsiOnSim: string | undefined;

  private constructor(context: Context, conf: OfonoConf, device: Device) {
    super(context, conf);
    this.#device = device;
    this.#power = new Power(context, device);
    this.#registration = new Registration(context, device);
    this.#messaging = new Messaging(device, (from, text) => this.smsArrived(from, text));
    this.#calling = new Calling(device);
    this.#packetData = new PacketData(device);
    this.#dataPlane = new DataPlane(context, device.label, basename(conf.path));
  }

  /** Makes a modem that is switched off when the test ends. Its IMSI is known, so the HLR can be told of it. */
  static async open(context: Context, conf: OfonoConf, device: Device): Promise<OfonoModem> {
    const modem = new OfonoModem(context, conf, device);
    context.defer(() => modem.#release());
    if (conf.features.includes('sim') || conf.imsi === undefined) {
      await modem.setPowered();
      modem.#imsiOnSim = await readImsi(device);
      if (conf.imsi !== undefined && conf.imsi !== modem.#imsiOnSim)
        modem.log.err(`using the SIM's IMSI ${modem.#imsiOnSim}, although resources.conf says ${conf.imsi}`);
    }
    return modem;
  }

  override imsi(): string {
    return this.#imsiOnSim ?? super.imsi();
  }

  override info(): Promise<Readonly<Record<string, string>>> {
    const { Manufacturer, Model, Revision, Serial } = this.#device.state.get('Modem') ?? {};
    const entries = Object.entries({ Manufacturer, Model, Revision, Serial });
    return Promise.resolve(Object.fromEntries(entries.flatMap(([key, value]) => (value ? [[key, value]] : []))));
  }

  /** All properties of one of the modem's interfaces, as oFono has them now. */
  properties(iface = 'org.ofono.Modem'): Promise<Record<string, unknown>> {
    return this.#device.properties(iface);
  }

  isPowered(): boolean {
    return this.#power.isPowered;
  }

  isOnline(): boolean {
    return this.#power.isOnline;
  }

  setPowered(powered = true): Promise<void> {
    return this.#power.setPowered(powered);
  }

  setOnline(online = true): Promise<void> {
    return this.#power.setOnline(online);
  }

  /** Ends all that the modem is doing, and switches it off. */
  async powerOff(): Promise<void> {
    this.#registration.cancel();
    const { state } = this.#device;
    const steps = [
      () => this.#dataPlane.disconnectAll(),
      () => this.#calling.hangUpAll(),
      () => this.#messaging.cancelUnsent(),
      () => (state.has('ConnectionManager') ? this.#packetData.detach() : Promise.resolve()),
    ];
    // A network that is gone by now must not keep the modem on.
    for (const step of steps) await step().catch((error: unknown) => this.log.err(messageOf(error)));
    await this.#power.switchOff();
  }

  /** Brings the modem online from off, so that it has forgotten the last test's network. */
  async powerCycle(): Promise<void> {
    if (this.isPowered()) await this.powerOff();
    await this.setPowered();
    if (this.#imsiOnSim !== undefined) await readImsi(this.#device);
    await this.setOnline();
    await this.#device.need(
      'NetworkRegistration',
      ...this.features().flatMap((name) => FEATURE_INTERFACES[name] ?? []),
    );
  }

  async connect(mccMnc?: Plmn | Enb): Promise<void> {
    const plmn = plmnOf(mccMnc);
    this.log.log(`connecting to ${plmn?.join('-') ?? 'any network'}`);
    await this.powerCycle();
    this.#registration.begin(plmn);
  }

  disconnect(): Promise<void> {
    return this.powerOff();
  }

  isRegistered(mccMnc?: Plmn): boolean {
    return this.#registration.isRegistered(plmnOf(mccMnc));
  }

  protected override submitSms(number: string, text: string): Promise<void> {
    return this.#messaging.send(number, text);
  }

  override ussdSend(command: string): Promise<string> {
    return this.#messaging.ussd(command);
  }

  protected override calls(): readonly Call[] {
    return this.#calling.list();
  }

  protected override dial(number: string): Promise<string> {
    return this.#calling.dial(number);
  }

  /** oFono asks an AT modem about its call twice a second, so the caller may not know yet that it rings here. */
  override async callWaitDialing(caller: Subscriber | string, timeout?: number): Promise<string> {
    const callId = await super.callWaitDialing(caller, timeout);
    if (caller instanceof OfonoModem && this.callState(callId) !== 'dialing') await caller.#calling.putThrough();
    return callId;
  }

  override callAnswer(callId: string): Promise<void> {
    return this.#calling.answer(callId);
  }

  override callHangup(callId: string): Promise<void> {
    return this.#calling.hangUp(callId);
  }

  override async emergencyNumbers(): Promise<string[]> {
    const preferred = this.conf.emergency_call_msisdn;
    return [...new Set([...(preferred === undefined ? [] : [preferred]), ...(await this.#calling.emergencyNumbers())])];
  }

  override async attach(allowRoaming = false): Promise<void> {
    await this.#dataPlane.disconnectAll();
    await this.#packetData.attach(allowRoaming);
  }

  override async detach(): Promise<void> {
    await this.#dataPlane.disconnectAll();
    await this.#packetData.detach();
  }

  override isAttached(): boolean {
    return this.#packetData.isAttached();
  }

  override activateContext(
    apn = 'internet',
    user = 'ogt',
    pwd = '',
    protocol: ContextProtocol = 'ip',
  ): Promise<string> {
    if (pwd !== '') this.context.conceal(pwd);
    return this.#packetData.activate({ apn, user, password: pwd, protocol });
  }

  override async deactivateContext(ctxId: string): Promise<void> {
    await this.#dataPlane.disconnect(ctxId);
    await this.#packetData.deactivate(ctxId);
  }

  override async setupContextDataPlane(ctxId: string): Promise<void> {
    await this.#dataPlane.connect(ctxId, this.#packetData.active(ctxId));
  }

  /** Of the newest active context that has one. An address that comes by DHCP is known once the data plane is set up. */
  override getAssignedAddr(ipv6 = false): string | undefined {
    return this.#packetData
      .allActive()
      .map(([id, bearer]) =>
        ipv6 ? bearer['IPv6.Settings']?.Address : (this.#dataPlane.ipv4Of(id) ?? bearer.Settings?.Address),
      )
      .findLast((address) => address !== undefined);
  }

  override netns(): string {
    return this.#dataPlane.netns;
  }

  /** That a modem has vanished has failed the test already. */
  async #release(): Promise<void> {
    if (this.#device.isLost) return this.#dataPlane.disconnectAll();
    await this.powerOff().catch((error: unknown) => {
      if (!this.#device.isLost) throw error;
    });
  }
}
