import { CellrigError, type Context, type Process, type RunNodeConf } from '@cellrig/core';
import type { Addresses } from './addresses.js';
import { Daemon, type Blueprint, type Ground } from './daemon.js';
import { install } from './installation.js';
import { record } from './recording.js';
import type { SharedConf } from './settings.js';
import { openDatabase, type Database } from './store/database.js';
import type { Profile } from './store/document.js';
import { makeTunnel } from './tunnel.js';

type Conf = SharedConf & { readonly run_node: RunNodeConf };

/** Unlike `Promise.all`, this leaves nothing half done behind a failure: what was begun has its clean-up by then. */
async function allOf<T extends readonly unknown[]>(steps: { [K in keyof T]: Promise<T[K]> }): Promise<T> {
  await Promise.allSettled(steps);
  return Promise.all(steps);
}

/** What the 5G core and the EPC have in common: a set of functions on a run node, a database and a tunnel. */
export class Deployment {
  readonly #context: Context;
  readonly #conf: Conf;
  readonly #blueprints: readonly Blueprint[];
  readonly #daemons: ReadonlyMap<string, Daemon>;
  /** By IMSI. They wait here for the database, which opens at the first start. */
  readonly #profiles = new Map<string, Profile>();
  /** Every SIM key that the database was ever told. */
  readonly #keys = new Set<string>();
  #database: Database | undefined;
  #ground: Promise<Ground> | undefined;

  constructor(
    context: Context,
    conf: Conf,
    readonly addresses: Addresses,
    blueprints: readonly Blueprint[],
  ) {
    this.#context = context;
    this.#conf = conf;
    this.#blueprints = blueprints;
    const ground = (): Promise<Ground> => (this.#ground ??= this.#prepare());
    this.#daemons = new Map(blueprints.map((blueprint) => [blueprint.name, new Daemon(context, blueprint, ground)]));
  }

  names(): string[] {
    return [...this.#daemons.keys()];
  }

  daemon(name: string): Daemon {
    const daemon = this.#daemons.get(name);
    if (daemon) return daemon;
    throw new CellrigError('invalid', `Open5GS has no function "${name}" here; there are: ${this.names().join(', ')}`);
  }

  running(): boolean {
    return [...this.#daemons.values()].every((daemon) => daemon.running());
  }

  stopped(): boolean {
    return [...this.#daemons.values()].every((daemon) => !daemon.running());
  }

  async subscribe(profile: Profile): Promise<void> {
    const fixed = profile.slices.flatMap(({ dnns }) => dnns.flatMap(({ ipv4 }) => ipv4 ?? []));
    const stray = fixed.find((addr) => !this.addresses.isForUe(addr));
    if (stray !== undefined) {
      const { ueNet, tunAddr } = this.addresses;
      throw new CellrigError('invalid', `${profile.imsi} cannot have ${stray}: UEs have ${ueNet}, but for ${tunAddr}`);
    }
    for (const key of [profile.ki, profile.opc]) {
      this.#keys.add(key);
      // The lab's files may not have it: a test can give the core any key.
      this.#context.conceal(key);
    }
    this.#profiles.set(profile.imsi, profile);
    await this.#database?.store.put([profile]);
  }

  async unsubscribe(imsi: string): Promise<void> {
    if (!this.#profiles.delete(imsi)) throw new CellrigError('not-found', `the core has no subscriber ${imsi}`);
    await this.#database?.store.delete(imsi);
  }

  /** Starts the functions that do not run, each as soon as those that it needs are ready. */
  async start(): Promise<void> {
    if (this.running()) throw new CellrigError('state', `Open5GS is already running on ${this.addresses.outside}`);
    const ready = new Map<string, Promise<void>>();
    for (const { name, after = [] } of this.#blueprints) {
      const daemon = this.daemon(name);
      const peers = Promise.all(after.flatMap((peer) => ready.get(peer) ?? []));
      ready.set(name, daemon.running() ? Promise.resolve() : peers.then(() => daemon.start()));
    }
    try {
      await allOf([...ready.values()]);
    } finally {
      // Together, or those that are left would fill the logs and the ladder with calls that fail.
      const killAll = (): Promise<unknown> => Promise.all([...this.#daemons.values()].map((daemon) => daemon.kill()));
      if (!this.#context.signal.aborted) this.#context.defer(killAll);
    }
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#daemons.values()].map((daemon) => daemon.stop()));
  }

  async prepareProcess(name: string, argv: readonly string[]): Promise<Process> {
    const host = await this.#context.host(this.#conf.run_node);
    return this.#context.process({ name, argv, host, onExit: 'ignore' });
  }

  async #prepare(): Promise<Ground> {
    const [context, conf, addresses] = [this.#context, this.#conf, this.addresses];
    const installation = await install(context, conf.run_node, this.names());
    const { host, release } = installation;
    context.log.log(`Open5GS ${release.name} on ${addresses.outside}; UEs get addresses of ${addresses.ueNet}`);
    const [database] = await allOf([
      openDatabase(context, conf, addresses.of('mongod')),
      makeTunnel(context, host, addresses),
      record(context, host, addresses, this.#keys),
    ] as const);
    this.#database = database;
    await database.store.put([...this.#profiles.values()]);
    return {
      addresses,
      release,
      installation,
      dbUri: database.uri,
      secrets: database.secrets,
      logLevel: conf.log_level,
      isRunning: (name) => this.#daemons.get(name)?.running() ?? false,
    };
  }
}
