import { get, type IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { CellrigError, codeOf, messageOf, type Context, type PowerSupply } from '@cellrig/core';
import type { IntellinetConf } from './driver.js';

/** Seconds for one request. */
const ANSWER_TIMEOUT = 5;
/** Seconds for a relay to follow. The strip can be set to delay each outlet. */
const SWITCH_TIMEOUT = 30;

/** An outlet of the Intellinet 163682, switched through its web interface. */
class IntellinetOutlet implements PowerSupply {
  readonly #name: string;
  /** The web interface counts from 0. */
  readonly #index: number;

  constructor(
    private readonly context: Context,
    private readonly conf: IntellinetConf,
  ) {
    this.#name = `the power strip at ${conf.device}`;
    this.#index = Number(conf.port) - 1;
  }

  async isPowered(): Promise<boolean> {
    const status = await this.#get('/status.xml');
    const state = new RegExp(`<outletStat${this.#index}>\\s*(on|off)\\s*<`, 'i').exec(status)?.[1];
    if (!state)
      throw new CellrigError('device', `${this.#name} reports no outlet ${this.conf.port}. Is it an Intellinet PDU?`);
    return state.toLowerCase() === 'on';
  }

  async powerSet(on: boolean): Promise<void> {
    const change = `outlet ${this.conf.port} of ${this.#name} goes ${on ? 'on' : 'off'}`;
    this.context.log.log(change);
    await this.#get(`/control_outlet.htm?outlet${this.#index}=1&op=${on ? 0 : 1}&submit=Apply`);
    await this.context.wait(change, async () => (await this.isPowered()) === on, {
      timeout: SWITCH_TIMEOUT,
      timestep: 0.2,
    });
  }

  async powerCycle(seconds = 0): Promise<void> {
    await this.powerSet(false);
    await this.context.sleep(seconds);
    await this.powerSet(true);
  }

  /** Its web server is tiny, so the outlets of one strip take turns. */
  #get(path: string): Promise<string> {
    const queue = this.context.shared(`intellinet ${this.conf.device}`, () => ({ last: Promise.resolve('') }));
    const request = (): Promise<string> => this.#request(path);
    return (queue.last = queue.last.then(request, request));
  }

  async #request(path: string): Promise<string> {
    const { device, user, password } = this.conf;
    const signal = AbortSignal.timeout(ANSWER_TIMEOUT * 1000);
    let response: IncomingMessage, body: Buffer;
    try {
      const auth = password === undefined ? undefined : `${user}:${password}`;
      response = await new Promise((resolve, reject) => {
        get(`http://${device}${path}`, { auth, signal, agent: false, insecureHTTPParser: true }, resolve).on(
          'error',
          reject,
        );
      });
      body = await buffer(response);
      // Some firmware compresses without being asked to.
      if (response.headers['content-encoding'] === 'gzip') body = gunzipSync(body);
    } catch (error) {
      const reason = signal.aborted ? ` within ${ANSWER_TIMEOUT} s` : ` (${codeOf(error) ?? messageOf(error)})`;
      throw new CellrigError('device', `${this.#name} does not answer${reason}. Check its cable and its address`);
    }
    if (response.statusCode === 401)
      throw new CellrigError('rejected', `${this.#name} refuses the login. Set user and password under power_supply`);
    if ((response.statusCode ?? 0) >= 400)
      throw new CellrigError('device', `${this.#name} answers ${path} with status ${response.statusCode}`);
    return body.toString();
  }
}

export default (context: Context, conf: IntellinetConf): PowerSupply => new IntellinetOutlet(context, conf);
