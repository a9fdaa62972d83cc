import { CellrigError, messageOf, type Context, type Logger, type WaitOptions } from '@cellrig/core';
import { MANAGERS, type Interface, type Properties } from './api.js';
import { variant, type Connection, type Signal } from './connection.js';
import { Mirror } from './mirror.js';
import { isRefusal } from './ofono-error.js';

/** oFono does not signal that it is free again, so a call that finds it busy is repeated at this pace. */
const BUSY_RETRY_SECONDS = 0.1;

/** Why a modem that is up may lack an interface. */
const NEEDS: Partial<Record<Interface, string>> = {
  SimManager: 'a modem with a SIM slot',
  VoiceCallManager: 'a modem with voice calls',
};

export interface DeviceOptions {
  readonly context: Context;
  readonly log: Logger;
  readonly label: string;
  /** Seconds. */
  readonly stepTimeout: number;
}

interface CallOptions {
  /** An object below the modem. Default: the modem. */
  readonly path?: string;
  readonly signature?: string;
  readonly body?: unknown[];
  /** Seconds. Default: the step timeout. */
  readonly timeout?: number;
  /** Shown after the method's name in logs and errors. */
  readonly detail?: string;
  /** Gives up the call, and does not repeat it. */
  readonly signal?: AbortSignal;
}

/** One modem on the bus: its state, calls to it, and waits that all end when it vanishes. */
export class Device {
  readonly state: Mirror;
  readonly log: Logger;
  readonly label: string;
  readonly #context: Context;
  readonly #stepTimeout: number;
  readonly #watchers = new Set<() => void>();
  readonly #listeners: ((signal: Signal) => void)[] = [];
  #loss: CellrigError | undefined;

  constructor(
    private readonly connection: Connection,
    readonly path: string,
    { context, log, label, stepTimeout }: DeviceOptions,
  ) {
    this.#context = context;
    this.#stepTimeout = stepTimeout;
    this.log = log;
    this.label = label;
    this.state = new Mirror(
      connection,
      path,
      () => this.#notify(),
      (error) => log.dbg(messageOf(error)),
    );
    connection.on('signal', (signal) => this.#receive(signal));
    connection.on('broken', (error) => this.#lose(error.message));
    connection.on('presence', () => this.#lose('oFono has left the bus. See its log for why it ended'));
  }

  get isLost(): boolean {
    return this.#loss !== undefined;
  }

  /** Throws once the modem has vanished, so that nobody takes its last state for the present one. */
  assertPresent(): void {
    if (this.#loss) throw this.#loss;
  }

  /** Calls back with each such signal of the modem or of an object below it. */
  on(name: Interface, member: string, listener: (body: unknown[], path: string) => void): void {
    this.#listeners.push((signal) => {
      if (signal.interface === name && signal.member === member) listener(signal.body, signal.path);
    });
  }

  /** Waits for a condition on `state`, which is tried after each signal. */
  async when<T>(what: string, condition: () => T | false | undefined, options: WaitOptions = {}): Promise<T> {
    const { promise, stop } = this.#watch(condition);
    try {
      return await this.#context.until(`${this.label}: ${what}`, promise, { timeout: this.#stepTimeout, ...options });
    } finally {
      stop();
    }
  }

  /** Waits for interfaces, which oFono adds one by one after the modem is powered or online. */
  async need(...names: readonly Interface[]): Promise<void> {
    const missing = (): Interface[] => names.filter((name) => !this.state.has(name));
    this.assertPresent();
    if (missing().length === 0) return;
    const isOff = (): boolean => this.state.get('Modem')?.Powered !== true;
    await this.when(`oFono offers ${names.join(', ')}`, () => isOff() || missing().length === 0, {
      explain: () =>
        missing()
          .map((name) => `${name} needs ${NEEDS[name] ?? 'a modem that has this service, is online and has a SIM'}`)
          .join('; '),
    });
    if (missing().length > 0) throw this.error('the modem is off. Call connect() first');
  }

  /** Calls a method. When this resolves, `state` shows what the call did. */
  async call(name: Interface, member: string, options: CallOptions = {}): Promise<unknown[]> {
    const { path = this.path, signature, body, timeout, detail, signal } = options;
    const manager = MANAGERS[name] ?? name;
    const method = detail ? `${name}.${member}(${detail})` : `${name}.${member}`;
    const request = { what: `${this.label}: ${method}`, path, interface: `org.ofono.${name}`, member, signature, body };
    if (manager !== 'Modem') await this.need(manager);
    this.log.dbg('calling', path, method);

    const progress: { outcome?: PromiseSettledResult<unknown[]>; busy?: boolean; over?: boolean } = {};
    const attempt = async (): Promise<unknown[]> => {
      for (;;) {
        signal?.throwIfAborted();
        try {
          // oFono often replies first, and then signals what has changed.
          return await this.connection.call(request).finally(() => this.connection.catchUp());
        } catch (error) {
          progress.busy = isRefusal(error, 'InProgress', 'AttachInProgress');
          if (!progress.busy) throw error;
          this.log.dbg(messageOf(error));
          await this.#context.sleep(BUSY_RETRY_SECONDS);
          if (progress.over) throw error;
        }
      }
    };
    void Promise.allSettled([attempt()]).then(([outcome]) => {
      progress.outcome = outcome;
      this.#notify();
    });

    try {
      // A call that is under way when its interface goes is never answered.
      await this.when(`oFono answers ${method}`, () => progress.outcome !== undefined || !this.state.has(manager), {
        timeout: timeout ?? this.#stepTimeout,
        explain: () => (progress.busy ? 'oFono is busy with an earlier request (InProgress)' : undefined),
      });
    } finally {
      progress.over = true;
    }
    if (progress.outcome?.status === 'fulfilled') return progress.outcome.value;
    if (!this.state.has(manager)) throw this.error(`${manager} went away during ${method}${this.#whyReduced()}`);
    throw progress.outcome?.reason;
  }

  async set<I extends Interface, Key extends keyof Properties[I] & string>(
    name: I,
    property: Key,
    value: Properties[I][Key] & (boolean | string),
    options: Pick<CallOptions, 'path' | 'timeout'> = {},
  ): Promise<void> {
    const detail = typeof value === 'boolean' ? `${property}, ${String(value)}` : property;
    await this.call(name, 'SetProperty', { ...options, detail, signature: 'sv', body: [property, variant(value)] });
  }

  /** Asks oFono rather than `state`, so that it serves for any interface. */
  async properties(fullName: string): Promise<Record<string, unknown>> {
    const what = `${this.label}: ${fullName}.GetProperties`;
    const reply = this.connection.call({ what, path: this.path, interface: fullName, member: 'GetProperties' });
    const [properties] = await this.#context.until(`${what} is answered`, reply, { timeout: this.#stepTimeout });
    return properties as Record<string, unknown>;
  }

  error(message: string): CellrigError {
    return new CellrigError('device', `${this.label}: ${message}`);
  }

  #whyReduced(): string {
    if (this.state.get('Modem')?.Powered === false) return ': the modem is off';
    return this.state.get('SimManager')?.Present === false ? ': the SIM is gone' : '';
  }

  #watch<T>(condition: () => T | false | undefined): { promise: Promise<T>; stop: () => void } {
    let watcher = (): void => undefined;
    const promise = new Promise<T>((resolve, reject) => {
      watcher = () => {
        const value = condition();
        if (this.#loss) reject(this.#loss);
        else if (value !== false && value !== undefined) resolve(value);
      };
    });
    this.#watchers.add(watcher);
    watcher();
    return { promise, stop: () => this.#watchers.delete(watcher) };
  }

  #receive(signal: Signal): void {
    if (signal.member === 'ModemRemoved' && signal.body[0] === this.path)
      this.#lose(`oFono has dropped ${this.path}. The modem was unplugged or has crashed; see dmesg`);
    if (signal.path !== this.path && !signal.path.startsWith(`${this.path}/`)) return;
    // Contexts carry their passwords, a lab's own among them.
    if (signal.member !== 'ContextAdded' && signal.body[0] !== 'Password')
      this.log.dbg(signal.path, `${signal.interface}.${signal.member}`, JSON.stringify(signal.body));
    this.state.apply(signal);
    for (const listener of this.#listeners) listener(signal);
    this.#notify();
  }

  #notify(): void {
    for (const watcher of this.#watchers) watcher();
  }

  #lose(reason: string): void {
    if (this.#loss) return;
    this.#loss = this.error(reason);
    this.#context.fail(this.#loss);
    this.#notify();
  }
}
