import { CellrigError, messageOf, type Context, type Plmn } from '@cellrig/core';
import type { Listing, Properties } from './dbus/api.js';
import type { Device } from './dbus/device.js';
import { isRefusal, OfonoError, tolerate } from './dbus/ofono-error.js';

const ATTEMPTS = 4;
const PAUSE_SECONDS = 1;
/** network-api.txt: a scan takes "up to several minutes on some modems", and a selection may include one. */
const SEARCH_SECONDS = 300;

type Network = Pick<Properties['NetworkOperator'], 'MobileCountryCode' | 'MobileNetworkCode'>;

/** Lab files may leave out the zeros of 001-01; oFono never does. */
const nameOf = ([mcc, mnc]: Plmn): string => `${mcc.padStart(3, '0')}-${mnc.padStart(2, '0')}`;
const networkName = (network: Network): string =>
  `${network.MobileCountryCode ?? '?'}-${network.MobileNetworkCode ?? '?'}`;

/**
 * oFono's QMI driver gets the MNC as a number, and prints it with two digits up to 1.31 and with three from 1.32 on. So
 * 70 and 070, which are two networks, cannot be told apart, and no property says which driver a modem has.
 */
const mayBe = (network: Network, [mcc, mnc]: Plmn): boolean =>
  parseInt(network.MobileCountryCode ?? '', 10) === Number(mcc) &&
  parseInt(network.MobileNetworkCode ?? '', 10) === Number(mnc);

/** One `connect()`. */
interface Search {
  readonly signal: AbortSignal;
  /** A denial from before this is that of some network that the modem tried by itself. */
  hasAsked: boolean;
  failure?: Error;
}

/** Finds a network and registers with it, in the background. */
export class Registration {
  #cancel = new AbortController();
  #search: Search | undefined;

  constructor(
    private readonly context: Context,
    private readonly device: Device,
  ) {}

  begin(wanted: Plmn | undefined): void {
    this.cancel();
    this.#cancel = new AbortController();
    const search: Search = { signal: this.#cancel.signal, hasAsked: false };
    this.#search = search;
    this.#run(search, wanted).then(
      () => (search.hasAsked = true),
      (error: unknown) => (search.failure = error instanceof Error ? error : new Error(messageOf(error))),
    );
  }

  cancel(): void {
    this.#cancel.abort();
    this.#search = undefined;
  }

  isRegistered(wanted?: Plmn): boolean {
    this.device.assertPresent();
    if (this.#isOn(wanted)) return true;
    if (this.#isRefused())
      throw new CellrigError(
        'rejected',
        `${this.device.label}: the network has denied registration. oFono does not tell the cause; the MSC's log does`,
      );
    if (this.#search?.failure) throw this.#search.failure;
    return false;
  }

  #isOn(wanted: Plmn | undefined): boolean {
    const now = this.device.state.get('NetworkRegistration');
    if (now?.Status !== 'registered' && now?.Status !== 'roaming') return false;
    return wanted === undefined || mayBe(now, wanted);
  }

  #isRefused(): boolean {
    return this.#search?.hasAsked === true && this.device.state.get('NetworkRegistration')?.Status === 'denied';
  }

  async #run(search: Search, wanted: Plmn | undefined): Promise<void> {
    for (let attempt = 1; !this.#isOn(wanted); attempt++) {
      const obstacle = await this.#attempt(search, wanted);
      if (obstacle === undefined || this.#isOn(wanted) || this.#isRefused()) return;
      if (attempt === ATTEMPTS) {
        const network = wanted ? nameOf(wanted) : 'any network';
        throw this.device.error(`not registered with ${network} after ${ATTEMPTS} attempts: ${obstacle}`);
      }
      this.device.log.log(`trying again: ${obstacle}`);
      await this.context.sleep(PAUSE_SECONDS);
    }
  }

  /** Resolves to what stood in the way, if anything did. */
  async #attempt(search: Search, wanted: Plmn | undefined): Promise<string | undefined> {
    try {
      // The SIM or the driver can rule out manual selection, and oFono then refuses even a scan.
      if (this.device.state.get('NetworkRegistration')?.Mode === 'auto-only') return undefined;
      if (wanted) return await this.#selectManually(search, wanted);
      // oFono keeps a manual selection per SIM, so an earlier test's would still hold.
      await this.#register(search, 'NetworkRegistration');
    } catch (error) {
      // Some modems fail a scan when they register by themselves in the middle of it.
      if (!(error instanceof OfonoError)) throw error;
      return error.message.replace(`${this.device.label}: `, '');
    }
    return undefined;
  }

  async #selectManually(search: Search, wanted: Plmn): Promise<string | undefined> {
    try {
      const options = { timeout: SEARCH_SECONDS, signal: search.signal };
      const [operators] = (await this.device.call('NetworkRegistration', 'Scan', options)) as [
        Listing<'NetworkOperator'>,
      ];
      const candidates = operators.filter(([, found]) => mayBe(found, wanted));
      const [path, operator] =
        candidates.find(([, found]) => networkName(found) === nameOf(wanted)) ?? candidates[0] ?? [];
      if (!operator)
        return `the scan found ${operators.map(([, found]) => networkName(found)).join(', ') || 'nothing'}`;
      // Some modems fail a request for the network that they are on.
      if (operator.Status !== 'current' && !this.#isOn(wanted)) await this.#register(search, 'NetworkOperator', path);
    } catch (error) {
      if (!isRefusal(error, 'NotImplemented', 'NotSupported')) throw error;
      this.device.log.log('the modem cannot select a network by hand, and will choose one itself');
      await this.#register(search, 'NetworkRegistration').catch(tolerate('NotImplemented'));
    }
    return undefined;
  }

  async #register(search: Search, name: 'NetworkRegistration' | 'NetworkOperator', path?: string): Promise<void> {
    try {
      await this.device.call(name, 'Register', { path, timeout: SEARCH_SECONDS, signal: search.signal });
    } finally {
      search.hasAsked = true;
    }
  }
}
