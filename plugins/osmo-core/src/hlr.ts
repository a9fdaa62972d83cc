import { CellrigError, type AuthAlgo, type Context, type IpAddress, type Subscriber } from '@cellrig/core';
import { cfg, Daemon, daemonAddr, subscriptionOf, type Config, type Subscription } from '@cellrig/osmocom';

/** osmo-hlr, the subscriber database. */
export class Hlr extends Daemon {
  /** The database is in memory, so that no SIM's key lands in the run directory. A restart fills it from here. */
  readonly #subscriptions = new Map<string, Subscription>();
  readonly #console = this.newVty();

  constructor(context: Context, addr: string) {
    super(context, { program: 'osmo-hlr', vtyPort: 4258, ctrlPort: 4259 }, addr);
  }

  /** Resolves to the subscriber's id in the database. A number given here becomes the modem's own. */
  async subscriberAdd(modem: Subscriber, msisdn?: string, algoStr?: AuthAlgo): Promise<number> {
    this.launched();
    const subscription = subscriptionOf(modem, msisdn, algoStr);
    const id = await this.#provision(modem.imsi(), subscription);
    this.#subscriptions.set(modem.imsi(), subscription);
    modem.setMsisdn(subscription.msisdn);
    this.log.log(`added ${modem.label()}: IMSI ${modem.imsi()}, MSISDN ${subscription.msisdn}, ${subscription.algo}`);
    return id;
  }

  async subscriberDelete(modem: Subscriber): Promise<void> {
    await this.ctrl.setVar('subscriber.delete', modem.imsi());
    this.#subscriptions.delete(modem.imsi());
    this.log.log(`deleted ${modem.label()}: IMSI ${modem.imsi()}`);
  }

  /** The database's record, without keys: `id`, `imsi`, `msisdn`, `nam_cs`, `vlr_number` and more. */
  async subscriberInfo(subscriber: Subscriber | string): Promise<Record<string, string>> {
    const imsi = typeof subscriber === 'string' ? subscriber : subscriber.imsi();
    const record = await this.ctrl.getVar(`subscriber.by-imsi-${imsi}.info`);
    return Object.fromEntries([...record.matchAll(/^(.+)\t(.*)$/gm)].map(([, key = '', value = '']) => [key, value]));
  }

  protected config(): Config {
    return cfg`
      hlr
       database :memory:
       gsup
        bind ip ${this.addr()}
       ussd route prefix *#100# internal own-msisdn
       ussd route prefix *#101# internal own-imsi
    `;
  }

  protected override async settle(): Promise<void> {
    for (const [imsi, subscription] of this.#subscriptions) await this.#provision(imsi, subscription);
  }

  async #provision(imsi: string, subscription: Subscription): Promise<number> {
    const id = await this.ctrl.setVar('subscriber.create', imsi);
    try {
      await this.ctrl.setVar(`subscriber.by-imsi-${imsi}.msisdn`, subscription.msisdn);
      await this.#storeKey(imsi, subscription);
    } catch (error) {
      // Half a record would let the phone in without its key.
      if (this.running()) await this.ctrl.setVar('subscriber.delete', imsi);
      throw error;
    }
    return Number(id);
  }

  async #storeKey(imsi: string, { algo, ki, opc }: Subscription): Promise<void> {
    const record = `subscriber.by-imsi-${imsi}`;
    if (algo === 'milenage') {
      await this.ctrl.setVar(`${record}.aud3g`, `milenage,${ki},OPC,${opc}`);
    } else if (algo === 'xor' && this.launched().version.atLeast(1, 7)) {
      // `xor` is the test algorithm of TS 34.108. From 1.7 on the HLR keeps it as a 3G one, which only its VTY can set.
      const [, complaint] = await this.#console.cmds(
        'enable',
        `subscriber imsi ${imsi} update aud3g xor-3g k ${ki}`,
        'disable',
      );
      if (complaint?.length) throw new CellrigError('rejected', `${this.name()}: ${complaint.join(' ')}`);
    } else if (algo !== 'none') {
      await this.ctrl.setVar(`${record}.aud2g`, `${algo},${ki}`);
    }
  }
}

export default async function createHlr(context: Context, ipAddress?: IpAddress): Promise<Hlr> {
  return new Hlr(context, await daemonAddr(context, ipAddress));
}
