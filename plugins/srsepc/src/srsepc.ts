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
import { SrsranProgram } from '@cellrig/srsran';
import { epcConfig, USER_DB } from './config.js';
import { EpcConsole } from './console.js';
import type { SrsEpcConf } from './index.js';
import { userRecord } from './user-db.js';

class SrsEpc implements Epc {
  readonly #context: Context;
  readonly #conf: SrsEpcConf;
  /** By IMSI. */
  readonly #users = new Map<string, string>();
  #console = new EpcConsole();
  #program: SrsranProgram | undefined;
  #capture: Promise<void> | undefined;

  constructor(context: Context, conf: SrsEpcConf) {
    this.#context = context;
    this.#conf = conf;
  }

  addr(): string {
    return this.#conf.run_node.run_addr;
  }

  tunAddr(): string {
    return this.#conf.tun_addr;
  }

  runNode(): RunNode {
    return new RunNode(this.#conf.run_node);
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- a refusal has to be a rejection
  async subscriberAdd(modem: Subscriber, msisdn?: string, algoStr?: AuthAlgo): Promise<string> {
    if (this.running())
      throw new CellrigError('state', `srsEPC reads its subscribers at start: add ${modem.label()} before start()`);
    this.#users.set(modem.imsi(), userRecord(modem, this.#conf.qci, algoStr));
    if (msisdn !== undefined) modem.setMsisdn(msisdn);
    return modem.msisdn();
  }

  async start(): Promise<void> {
    if (this.running()) throw new CellrigError('state', `srsEPC is already running on ${this.addr()}`);
    await (this.#capture ??= this.#record());
    const console = (this.#console = new EpcConsole());
    this.#program = await SrsranProgram.launch(this.#context, {
      binary: 'srsepc',
      name: `srsepc_${this.addr()}`,
      runNode: this.#conf.run_node,
      files: { 'srsepc.conf': epcConfig(this.#conf, this.addr()), [USER_DB]: [...this.#users.values(), ''].join('\n') },
      privileged: true,
      onLine: (line) => console.read(line),
    });
    await this.#program.process.waitForOutput(/^SP-GW Initialized/);
  }

  async stop(): Promise<void> {
    await this.#program?.stop();
  }

  running(): boolean {
    return this.#program?.process.isRunning() ?? false;
  }

  enbIsConnected(enb: Enb): boolean {
    return this.running() && this.#console.isConnected(enb.id());
  }

  async prepareProcess(name: string, popenArgs: readonly string[]): Promise<Process> {
    const host = await this.#context.host(this.#conf.run_node);
    return this.#context.process({ name, argv: popenArgs, host, onExit: 'ignore' });
  }

  /** S1AP, for the report's ladder. */
  async #record(): Promise<void> {
    const host = await this.#context.host(this.#conf.run_node);
    const dir = this.#context.directory(`s1ap_${this.addr()}`);
    await this.#context.capture({ dir, host, name: 's1ap', filter: `sctp and host ${this.addr()}` });
  }
}

export default (context: Context, conf: SrsEpcConf): Epc => new SrsEpc(context, conf);
