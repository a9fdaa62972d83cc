import { fullPlmn, milenageKeys, type NetworkFunction } from '@cellrig/5g';
import {
  CellrigError,
  RunNode,
  type AuthAlgo,
  type Context,
  type Enb,
  type Epc,
  type Process,
  type Subscriber,
} from '@cellrig/core';
import { Addresses } from '../addresses.js';
import { Deployment } from '../deployment.js';
import { Peers } from '../peers.js';
import { epcFunctions } from './functions.js';
import type { EpcConf } from './settings.js';

const APN = 'internet';

class Open5gsEpc implements Epc {
  readonly #conf: EpcConf;
  readonly #deployment: Deployment;
  readonly #enbs = new Peers();

  constructor(context: Context, conf: EpcConf) {
    this.#conf = conf;
    const watched = { onStart: () => this.#enbs.clear(), onLine: (line: string) => this.#enbs.read(line) };
    const functions = epcFunctions(fullPlmn([conf.mcc, conf.mnc]), conf.tac).map((blueprint) =>
      blueprint.name === 'mme' ? { ...blueprint, ...watched } : blueprint,
    );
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

  async subscriberAdd(modem: Subscriber, msisdn?: string, algoStr?: AuthAlgo): Promise<string> {
    const keys = milenageKeys('Open5GS', modem, algoStr);
    if (msisdn !== undefined) modem.setMsisdn(msisdn);
    const dnns = [{ name: APN, qos: { index: this.#conf.qci }, ipv4: modem.apnIpaddr() }];
    await this.#deployment.subscribe({
      imsi: modem.imsi(),
      msisdn: modem.msisdn(),
      ...keys,
      slices: [{ sst: 1, dnns }],
    });
    return modem.msisdn();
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

  enbIsConnected(enb: Enb): boolean {
    if (!this.#deployment.daemon('mme').running()) return false;
    const refusal = this.#enbs.refusalOf(enb.addr());
    if (refusal === undefined) return this.#enbs.has(enb.addr());
    const remedy = 'give the epc and the enb the same mcc, mnc and tac';
    throw new CellrigError('rejected', `Open5GS refused eNodeB 0x${enb.id().toString(16)}: ${refusal}; ${remedy}`);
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
}

export default (context: Context, conf: EpcConf): Epc => new Open5gsEpc(context, conf);
