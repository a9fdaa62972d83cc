import { CellrigError } from '@cellrig/core';
import type { AuthAlgo, Context, IpAddress, Plmn, Subscriber, z } from '@cellrig/core';
import { a5Numbers, attachedImsis, cfg, Controller, daemonAddr, plmnOf, Smsc, subscriptionOf } from '@cellrig/osmocom';
import type { CellDialect, Config, Version } from '@cellrig/osmocom';
import { nitbSection } from './settings.js';

const DIALECT: CellDialect = {
  // Misspelt in the program.
  channelDescription: 'channel-descrption',
  model: ({ model }) => (model === 'osmo-bts' ? 'sysmobts' : model),
  links: ({ ipaUnitId, streamId, channelAllocator }) => cfg`
    ip.access unit_id ${ipaUnitId} 0
    oml ip.access stream_id ${streamId} line 0
    channel allocator ${channelAllocator}
  `,
  channel: (combination) => combination,
};

/** The database keeps an IMSI as a number, so one of the test network 001 loses its zeros. */
const asStored = (imsi: string): string => imsi.replace(/^0+/, '');

/** osmo-nitb: BSC, MSC, HLR and SMS centre in one program, as Osmocom had them until 2017. */
export class Nitb extends Controller {
  readonly smsc: Smsc;
  readonly #net: z.output<typeof nitbSection.schema>['net'];
  /** The IMSIs that the test has added, by their stored form. */
  readonly #added = new Map<string, string>();
  #cipher: readonly number[];

  constructor(context: Context, addr: string) {
    super(context, { program: 'osmo-nitb', vtyPort: 4242, ctrlPort: 4249 }, addr);
    this.#net = context.config(nitbSection).net;
    this.#cipher = a5Numbers(this.#net.encryption);
    this.smsc = new Smsc(addr, (method) => this.beforeStart(method));
  }

  /** The one cipher to use, such as `a5_1`. */
  setEncryption(val: string): void {
    this.beforeStart('setEncryption');
    this.#cipher = a5Numbers(val);
  }

  mcc(): string {
    return this.mccMnc()[0];
  }

  mnc(): string {
    return this.mccMnc()[1];
  }

  mccMnc(): Plmn {
    return plmnOf(this.#net);
  }

  /** A number given here becomes the modem's own. A milenage SIM is added without its key, and so cannot cipher. */
  async subscriberAdd(modem: Subscriber, msisdn?: string, algo?: AuthAlgo): Promise<void> {
    this.launched();
    const subscription = subscriptionOf(modem, msisdn, algo ?? (modem.authAlgo() === 'milenage' ? 'none' : undefined));
    if (subscription.algo === 'milenage') {
      throw new CellrigError('unsupported', `cannot add ${modem.label()}: osmo-nitb does not know milenage`);
    }
    const key = subscription.algo === 'none' ? [] : [subscription.algo, subscription.ki];
    await this.ctrl.setVar('subscriber-modify-v1', [modem.imsi(), subscription.msisdn, ...key].join(','));
    this.#added.set(asStored(modem.imsi()), modem.imsi());
    modem.setMsisdn(subscription.msisdn);
    this.log.log(`added ${modem.label()}: IMSI ${modem.imsi()}, MSISDN ${subscription.msisdn}, ${subscription.algo}`);
  }

  async subscriberDelete(modem: Subscriber): Promise<void> {
    await this.ctrl.setVar('subscriber-delete-v1', modem.imsi());
    this.log.log(`deleted ${modem.label()}: IMSI ${modem.imsi()}`);
  }

  /** Whether all of them have completed a location update. */
  subscriberAttached(...modems: readonly Subscriber[]): Promise<boolean> {
    return this.imsiAttached(...modems.map((modem) => modem.imsi()));
  }

  async imsiAttached(...imsis: readonly string[]): Promise<boolean> {
    const attached = new Set((await attachedImsis(this.ctrl)).map(asStored));
    return imsis.every((imsi) => attached.has(asStored(imsi)));
  }

  async imsiListAttached(): Promise<string[]> {
    return (await attachedImsis(this.ctrl)).map((imsi) => this.#added.get(imsi) ?? imsi);
  }

  protected override argv(configFile: string, version: Version): readonly string[] {
    // The flag came four commits after release 1.3.3. Later builds refuse to start without it, earlier ones with it.
    const consent = version.atLeast(1, 3, 3, 4) ? ['--yes-i-really-want-to-run-prehistoric-software'] : [];
    // The database is in memory, so that no SIM's key lands in the run directory.
    return ['osmo-nitb', '-c', configFile, '--database', ':memory:', ...consent];
  }

  protected config(): Config {
    // Cause 13 is "roaming not allowed in this location area" (TS 24.008 10.5.3.6), which a passer-by's phone forgets.
    return cfg`
      e1_input
       e1_line 0 driver ipa
       ipa bind ${this.addr()}
      network
       network country code ${this.mcc()}
       mobile network code ${this.mnc()}
       short name ${this.#net.short_name}
       long name ${this.#net.long_name}
       auth policy ${this.#net.auth_policy}
       location updating reject cause 13
       encryption a5 ${this.#cipher}
       neci 1
       mm info 1
       ${this.cellConfigs(DIALECT)}
      ${this.smsc.config()}
    `;
  }
}

export default async function createNitb(context: Context, ipAddress?: IpAddress): Promise<Nitb> {
  return new Nitb(context, await daemonAddr(context, ipAddress));
}
