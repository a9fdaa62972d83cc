import { CellrigError } from '../../base/errors.js';
import type { Logger } from '../../base/logger.js';
import type { Context } from '../../interfaces/context.js';
import type { AuthAlgo } from '../value-types.js';
import type { ModemConf } from './class.js';
import type { Network, Plmn, Terminal } from './modem.js';

/** Keeps the SIM's data. A driver implements the three abstract methods, and the capabilities that its device has. */
export abstract class BaseTerminal<Conf extends ModemConf = ModemConf> implements Terminal {
  protected readonly log: Logger;
  #ki: string | undefined;
  #msisdn = '';

  constructor(
    protected readonly context: Context,
    protected readonly conf: Conf,
  ) {
    this.#ki = conf.ki;
    this.log = context.log.child(conf.label ?? conf.type);
  }

  abstract connect(network?: Network): Promise<void>;
  abstract disconnect(): Promise<void>;
  abstract isRegistered(mccMnc?: Plmn): boolean;

  label(): string {
    return this.conf.label ?? `${this.conf.type} modem`;
  }

  name(): string {
    return this.label();
  }

  features(): readonly string[] {
    return this.conf.features;
  }

  info(): Promise<Readonly<Record<string, string>>> {
    return Promise.resolve({ Model: this.conf.type });
  }

  async logInfo(): Promise<void> {
    this.log.log(await this.info());
  }

  imsi(): string {
    if (this.conf.imsi === undefined)
      throw new CellrigError('invalid', `${this.label()} has no imsi in resources.conf`);
    return this.conf.imsi;
  }

  ki(): string | undefined {
    return this.#ki;
  }

  setKi(ki: string): void {
    this.context.conceal(ki);
    this.#ki = ki;
  }

  opc(): string | undefined {
    return this.conf.opc;
  }

  authAlgo(): AuthAlgo | undefined {
    return this.conf.auth_algo;
  }

  apnIpaddr(): string | undefined {
    return this.conf.apn_ipaddr;
  }

  msisdn(): string {
    return this.#msisdn;
  }

  setMsisdn(msisdn: string): void {
    this.#msisdn = msisdn;
  }

  protected unsupported(service: string): never {
    throw new CellrigError('unsupported', `${this.label()} (type ${this.conf.type}) does not support ${service}`);
  }
}
