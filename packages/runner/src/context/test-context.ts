import {
  CellrigError,
  host as hostKind,
  type Capture,
  type ConfigSection,
  type Context,
  type DriverKind,
  type Host,
  type Kpis,
  type Lease,
  type LiteralMapping,
  type Logger,
  type Process,
  type Program,
  type ResourceClass,
  type RunNodeConf,
  type StateStore,
  type Trial,
  type WaitOptions,
  type z,
} from '@cellrig/core';
import {
  didYouMean,
  mapping,
  resolveSection,
  secretsIn,
  shapeOf,
  type Fragment,
  type Lab,
  type Mapping,
} from '@cellrig/core/internal';
import { Log } from '../log/log.js';
import { Captures } from '../process/capture.js';
import { LocalHost } from '../process/local-host.js';
import { SupervisedProcess } from '../process/supervised.js';
import { Supervisor } from '../process/supervisor.js';
import { freshDirectory } from '../run/directories.js';
import type { Equipment } from './equipment.js';
import { Lifetime } from './lifetime.js';
import { NamedEquipment } from './named-equipment.js';
import { onBehalfOf } from './owner.js';
import { Waits, type Truthy } from './waits.js';

export interface ContextOptions {
  readonly lab: Lab;
  readonly log: Logger;
  /** An existing directory for the programs' own. */
  readonly dir: string;
  readonly trial: Trial;
  /** For the counters. */
  readonly store?: Pick<StateStore, 'next'>;
  readonly lease?: Lease;
  /** What `take` hands out, by class. */
  readonly entries?: ReadonlyMap<string, readonly Mapping[]>;
  /** The merged `config:`. */
  readonly config?: Mapping;
  /** Is told when a capture starts. */
  readonly onCapture?: () => void;
}

/** The context of one test. `close()` ends it. */
export class TestContext implements Context {
  readonly lab: Lab;
  readonly mergedConfig: Mapping;
  readonly log: Log;
  readonly trial: Trial;
  readonly localHost: LocalHost;
  readonly lifetime: Lifetime = new Lifetime(() => this.log);
  readonly signal = this.lifetime.signal;
  readonly waits: Waits;
  readonly supervisor: Supervisor;
  readonly equipment: Equipment;
  kpis: Kpis = {};
  readonly #options: ContextOptions;
  readonly #captures = new Captures(this);
  readonly #shared = new Map<string, unknown>();

  constructor(options: ContextOptions) {
    const { lab, dir, lease, entries = new Map<string, Mapping[]>() } = options;
    this.#options = options;
    this.lab = lab;
    this.mergedConfig = options.config ?? mapping({ file: 'config' });
    this.log = Log.over(options.log);
    this.localHost = new LocalHost(lease?.keepAliveFd);
    this.waits = new Waits(this.lifetime, this.log);
    const { trial } = options;
    this.trial = {
      get dir() {
        return trial.dir;
      },
      has: (name, runLabel) => trial.has(name, runLabel),
      sysroot: (name, runLabel) => this.waits.budget.inRealTime(trial.sysroot(name, runLabel)),
    };
    this.supervisor = new Supervisor(this.log, this.waits, this.lifetime, dir);
    this.equipment = new NamedEquipment(lab, entries, this.mergedConfig, this);
    for (const tree of [lab.defaults, this.mergedConfig, ...[...entries.values()].flat()])
      this.log.secrets.addFrom(tree);
  }

  take<Instance>({ name }: ResourceClass<Instance>, specifics?: LiteralMapping): Promise<Instance> {
    return this.equipment.take(name, specifics) as Promise<Instance>;
  }

  create<Instance>(kind: DriverKind<Instance>, conf: LiteralMapping): Promise<Instance> {
    return this.equipment.create(kind, conf) as Promise<Instance>;
  }

  config<Schema extends Fragment>(section: ConfigSection<Schema>): z.output<Schema> {
    const conf = resolveSection(this.lab, section, this.mergedConfig);
    for (const secret of secretsIn(conf, shapeOf(section.schema, section.name))) this.conceal(secret);
    return conf as z.output<Schema>;
  }

  async next(counter: string, count?: number): Promise<string> {
    const { store } = this.#options;
    if (!store) throw new CellrigError('unsupported', `there is no ${counter} counter outside a run`);
    const { registry } = this.lab;
    const rule = await registry.settle(() => {
      const found = registry.counters.get(counter);
      if (found) return found;
      const remedy =
        registry.catalog.installHint(`counter ${counter}`) || didYouMean(counter, registry.counters.names());
      throw new CellrigError('no-driver', `no installed plugin has the counter "${counter}".${remedy}`);
    });
    return store.next(counter, count, rule);
  }

  async host(node: Partial<RunNodeConf> = {}): Promise<Host> {
    const { run_type = 'local', ssh_user, ssh_port, ssh_addr = node.run_addr } = node;
    if (run_type === 'local') return this.localHost;
    await this.#options.lease?.coverRemotePrograms();
    const key = JSON.stringify(['host', run_type, ssh_user, ssh_addr, ssh_port]);
    return this.shared(key, () => this.create(hostKind, node));
  }

  directory(name: string): string {
    return freshDirectory(this.#options.dir, name);
  }

  process(program: Program): Process {
    return new SupervisedProcess(program, program.host ?? this.localHost, this.supervisor);
  }

  async launch(program: Program): Promise<Process> {
    const process = this.process(program);
    await process.launch();
    return process;
  }

  async run(program: Program): Promise<Process> {
    const process = this.process(program);
    await process.launchSync();
    return process;
  }

  capture(capture: Capture): Promise<void> {
    this.#options.onCapture?.();
    return this.waits.budget.inRealTime(this.#captures.start(capture));
  }

  wait<T>(what: string, condition: () => T | Promise<T>, options?: WaitOptions): Promise<Truthy<T>> {
    return this.waits.poll(what, condition, options);
  }

  until<T>(what: string, event: Promise<T>, options?: WaitOptions): Promise<T> {
    return this.waits.until(what, event, options);
  }

  sleep(seconds: number): Promise<void> {
    return this.waits.sleep(seconds);
  }

  defer(cleanup: () => unknown): void {
    this.lifetime.defer(cleanup);
  }

  fail(error: unknown): void {
    this.lifetime.fail(error);
  }

  shared<T>(key: string, make: () => T): T {
    if (!this.#shared.has(key)) this.#shared.set(key, onBehalfOf(undefined, make));
    return this.#shared.get(key) as T;
  }

  addKpis(kpis: Kpis): void {
    this.kpis = { ...this.kpis, ...kpis };
  }

  conceal(secret: string): void {
    this.log.secrets.add(secret);
  }

  /** Kills the programs now, for when the equipment is no longer ours or the user will not wait. */
  abandon(reason: unknown): void {
    this.lifetime.hurry(reason);
    this.supervisor.killAll();
  }

  /** Releases all that was acquired, last first. Resolves to what went wrong in the test and in that. */
  async close(): Promise<readonly unknown[]> {
    await this.lifetime.close();
    this.supervisor.killAll();
    for (const stray of await this.localHost.reaper.reap())
      this.log.log(`killed ${stray}, which had been left running`);
    return this.lifetime.failures;
  }
}

/** A context outside a run, for `cellrig doctor` and for testing drivers. */
export function openContext(options: ContextOptions): TestContext {
  return new TestContext(options);
}
