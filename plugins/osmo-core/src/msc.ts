import type { Context, IpAddress, Plmn, Subscriber, z } from '@cellrig/core';
import { a5Numbers, attachedImsis, cfg, Daemon, daemonAddr, plmnOf, Smsc } from '@cellrig/osmocom';
import type { Config, Version } from '@cellrig/osmocom';
import { osmocomSection } from '@cellrig/osmocom/schemas';
import type { Hlr } from './hlr.js';
import type { Mgw } from './mgw.js';
import { osmuxMode, type Osmux } from './osmux.js';
import { mscSection } from './settings.js';
import type { SignallingPoint, Stp } from './stp.js';

/** What `timesRejected` reads, for a lab whose log level would hide it. */
const REJECTIONS_LOGGED = cfg`
  log stderr
   logging level mm info
`;

/** osmo-msc: mobility, calls and the SMS centre. */
export class Msc extends Daemon {
  readonly smsc: Smsc;
  readonly signallingPoint: SignallingPoint;
  readonly #net: z.output<typeof mscSection.schema>['net'];
  #ciphers: readonly number[];
  #authentication: 'optional' | 'required';
  #emergencyMsisdn: string | undefined;
  #osmux: Osmux = 'off';

  constructor(
    context: Context,
    addr: string,
    readonly hlr: Hlr,
    readonly mgw: Mgw,
    readonly stp: Stp,
  ) {
    super(context, { program: 'osmo-msc', vtyPort: 4254, ctrlPort: 4255 }, addr);
    const settings = context.config(mscSection);
    this.#net = settings.net;
    this.#ciphers = a5Numbers(settings.net.encryption);
    this.#authentication = settings.net.authentication;
    this.#emergencyMsisdn = settings.emergency_call_msisdn;
    this.smsc = new Smsc(addr, (method) => this.beforeStart(method));
    this.signallingPoint = stp.addPoint('msc', addr);
  }

  /** The cipher to allow, such as `a5_1`, or a list of them. The BSC has to allow it too. */
  setEncryption(val: string | readonly string[]): void {
    this.beforeStart('setEncryption');
    this.#ciphers = a5Numbers(val);
  }

  /** Whether phones must authenticate. Without a value, the lab's setting applies again. */
  setAuthentication(val?: boolean): void {
    this.beforeStart('setAuthentication');
    const required = val ?? this.#net.authentication === 'required';
    this.#authentication = required ? 'required' : 'optional';
  }

  setEmergencyCallMsisdn(msisdn: string): void {
    this.beforeStart('setEmergencyCallMsisdn');
    this.#emergencyMsisdn = msisdn;
  }

  setUseOsmux(use = false, force = false): void {
    this.beforeStart('setUseOsmux');
    this.#osmux = osmuxMode(use, force);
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

  /** Whether all of them have completed a location update. */
  subscriberAttached(...modems: readonly Subscriber[]): Promise<boolean> {
    return this.imsiAttached(...modems.map((modem) => modem.imsi()));
  }

  async imsiAttached(...imsis: readonly string[]): Promise<boolean> {
    const attached = new Set(await this.imsiListAttached());
    return imsis.every((imsi) => attached.has(imsi));
  }

  imsiListAttached(): Promise<string[]> {
    return attachedImsis(this.ctrl);
  }

  /**
   * How many of its location updates the MSC has rejected. A modem's own word does not tell: a QMI modem reports
   * "registered" before the network has answered. The MSC's counters do not either, since they count any passer-by.
   */
  timesRejected(modem: Subscriber): number {
    return this.process.grepOutput('stderr', new RegExp(`IMSI-${modem.imsi()}\\b.* LOCATION UPDATING REJECT`)).length;
  }

  protected config(version: Version): Config {
    const gateway = this.mgw.clientConfig(this.addr(), version);
    const isTerse = !['debug', 'info'].includes(this.context.config(osmocomSection).log_level);
    // The MSC opens its SGs port whether or not an MME exists, and would take it on every address.
    return cfg`
      ${isTerse && REJECTIONS_LOGGED}
      cs7 instance 0
       ${this.stp.clientConfig(this.signallingPoint, version.atLeast(1, 15))}
      network
       network country code ${this.mcc()}
       mobile network code ${this.mnc()}
       short name ${this.#net.short_name}
       long name ${this.#net.long_name}
       encryption a5 ${this.#ciphers}
       authentication ${this.#authentication}
       ${gateway.underNetwork}
      msc
       assign-tmsi
       cs7-instance-a 0
       osmux ${this.#osmux}
       ${this.#emergencyMsisdn !== undefined && cfg`emergency-call route-to-msisdn ${this.#emergencyMsisdn}`}
       ${gateway.underMsc}
      hlr
       remote-ip ${this.hlr.addr()}
       ipa-name ${this.signallingPoint.name}
      sgs
       local-ip ${this.addr()}
      ${this.smsc.config()}
    `;
  }
}

export default async function createMsc(
  context: Context,
  hlr: Hlr,
  mgw: Mgw,
  stp: Stp,
  ipAddress?: IpAddress,
): Promise<Msc> {
  return new Msc(context, await daemonAddr(context, ipAddress), hlr, mgw, stp);
}
