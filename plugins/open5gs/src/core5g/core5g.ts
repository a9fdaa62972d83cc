import { posix } from 'node:path';
import {
  checked,
  checkedSubscription,
  coverageSchema,
  fullPlmn,
  milenageKeys,
  noteRejection,
  types5g,
  type Core5g,
  type CoreSettings,
  type Gnb,
  type NetworkFunction,
  type Slice,
  type Subscription,
} from '@cellrig/5g';
import { CellrigError, RunNode, z, type Context, type Plmn, type Process, type Subscriber } from '@cellrig/core';
import { Addresses } from '../addresses.js';
import { binaryOf } from '../archives.js';
import type { Ground } from '../daemon.js';
import { Deployment } from '../deployment.js';
import { faultOf, libcurlOf, REMEDY, SYMPTOM } from '../libcurl.js';
import { Peers } from '../peers.js';
import type { Core5gConf } from '../settings.js';
import { abortConnectionsTo } from './dead-connections.js';
import { core5gFunctions, type Network } from './functions.js';
import { rejectionIn } from './rejections.js';

const settingsSchema = coverageSchema.extend({ dnns: z.array(types5g.dnn).min(1).optional() });

class Open5gsCore implements Core5g {
  readonly #context: Context;
  readonly #conf: Core5gConf;
  readonly #deployment: Deployment;
  readonly #gnbs = new Peers();
  #network: Network;
  #libcurlExamined = false;

  constructor(context: Context, conf: Core5gConf) {
    this.#context = context;
    this.#conf = conf;
    this.#network = { plmn: fullPlmn([conf.mcc, conf.mnc]), tac: conf.tac, slices: conf.slices, dnns: conf.dnns };
    const functions = core5gFunctions(() => this.#network).map((blueprint) => ({
      ...blueprint,
      onStart: () => (blueprint.name === 'amf' ? this.#gnbs.clear() : undefined),
      beforeRestart: (ground: Ground) => abortConnectionsTo(blueprint.name, ground),
      onLine: (line: string, ground: Ground) => {
        if (blueprint.name === 'amf') this.#hearAmf(line);
        if (SYMPTOM.test(line)) this.#examineLibcurl(ground);
      },
    }));
    const addresses = new Addresses(conf.run_node.run_addr, conf.tun_prefix_length, conf.tun_addr);
    this.#deployment = new Deployment(context, conf, addresses, functions);
  }

  addr(): string {
    return this.#deployment.addresses.outside;
  }

  tunAddr(): string {
    return this.#deployment.addresses.tunAddr;
  }

  runNode(): RunNode {
    return new RunNode(this.#conf.run_node);
  }

  plmn(): Plmn {
    return this.#network.plmn;
  }

  tac(): number {
    return this.#network.tac;
  }

  slices(): readonly Slice[] {
    return this.#network.slices;
  }

  dnns(): readonly string[] {
    return this.#network.dnns;
  }

  configure(settings: CoreSettings): void {
    if (!this.#deployment.stopped())
      throw new CellrigError('state', 'the core is running: configure() it before start()');
    const given = checked('configure() of the core', settingsSchema, settings);
    const { plmn = this.plmn(), tac = this.tac(), slices = this.slices(), dnns = this.dnns() } = given;
    this.#network = { plmn: fullPlmn(plmn), tac, slices, dnns };
  }

  async subscriberAdd(modem: Subscriber, subscription: Subscription = {}): Promise<void> {
    const { slices, ...rates } = checkedSubscription(modem, subscription);
    // The SIM's fixed address can serve one session: the default one.
    const usual = (isFirst: boolean): { name: string; ipv4?: string }[] =>
      this.dnns().map((name, index) => ({ name, ipv4: isFirst && index === 0 ? modem.apnIpaddr() : undefined }));
    await this.#deployment.subscribe({
      imsi: modem.imsi(),
      msisdn: modem.msisdn(),
      ...milenageKeys('Open5GS', modem),
      ...rates,
      slices: (slices ?? this.slices()).map((slice, index) => ({
        ...slice,
        dnns: slices?.[index]?.dnns ?? usual(index === 0),
      })),
    });
  }

  subscriberDelete(modem: Subscriber): Promise<void> {
    return this.#deployment.unsubscribe(modem.imsi());
  }

  start(): Promise<void> {
    return this.#deployment.start();
  }

  stop(): Promise<void> {
    return this.#deployment.stop();
  }

  running(): boolean {
    return this.#deployment.running();
  }

  gnbIsConnected(gnb: Gnb): boolean {
    return this.#deployment.daemon('amf').running() && this.#gnbs.has(gnb.addr());
  }

  networkFunctions(): readonly string[] {
    return this.#deployment.names();
  }

  networkFunction(name: string): NetworkFunction {
    return this.#deployment.daemon(name);
  }

  prepareProcess(name: string, popenArgs: readonly string[]): Promise<Process> {
    return this.#deployment.prepareProcess(name, popenArgs);
  }

  #hearAmf(line: string): void {
    this.#gnbs.read(line);
    const rejection = rejectionIn(line);
    if (rejection) noteRejection(this.#context, rejection.imsi, rejection.cause);
  }

  /** A sound libcurl has the same words for a peer that a test has stopped, so the words alone fail nothing. */
  #examineLibcurl({ installation: { host, root, libraryPath } }: Ground): void {
    if (this.#libcurlExamined) return;
    this.#libcurlExamined = true;
    libcurlOf(host, posix.join(root, 'bin', binaryOf('amf')), libraryPath).then(
      (libcurl) => {
        const fault = libcurl && faultOf(libcurl);
        if (fault) this.#context.fail(new CellrigError('device', `${fault}\n${REMEDY}`));
      },
      (error: unknown) => this.#context.log.dbg(error),
    );
  }
}

export default (context: Context, conf: Core5gConf): Core5g => new Open5gsCore(context, conf);
