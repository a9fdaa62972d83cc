import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { CellrigError, codeOf, type Context, type Process } from '@cellrig/core';

/** Seconds for one exchange. ipaccess-config itself waits for ever. */
const ANSWER_TIMEOUT = 10;
/** Seconds for which a unit that has just booted may refuse or ignore connections. */
const READY_TIMEOUT = 60;

export interface UnitSettings {
  /** `SITE/BTS/TRX` */
  readonly unitId: string;
  readonly omlAddr: string;
}

/** One nanoBTS box, as ipaccess-config sees it. */
export class Unit {
  #calls = 0;

  constructor(
    private readonly context: Context,
    private readonly label: string,
    private readonly addr: string,
    private readonly dir: string,
  ) {}

  /** Stores what differs, and restarts the unit if anything did: it reads its settings only when it boots. */
  async ensure(wanted: UnitSettings): Promise<void> {
    const { log } = this.context;
    const found = await this.#settings();
    const changes = [
      ...(found.unitId === wanted.unitId ? [] : [['--unit-id', wanted.unitId]]),
      ...(found.omlAddr === wanted.omlAddr ? [] : [['--oml-ip', wanted.omlAddr]]),
    ];
    const state = `${this.label} has unit id ${found.unitId} and calls ${found.omlAddr}`;
    if (changes.length === 0) return log.log(`${state}, as it should`);

    log.log(`${state}: restarting it as ${wanted.unitId}, to call ${wanted.omlAddr}`);
    // One at a time, since units are known to lose a setting that arrives together with another or with the restart.
    for (const change of changes) await this.#call(`takes ${change.join(' ')}`, change);
    const restart = await this.#call('restarts', ['--restart']);
    if (/nacked/.test(restart.getStdout())) throw new CellrigError('rejected', `${this.label} refuses to restart`);
  }

  async #settings(): Promise<UnitSettings> {
    const report = (await this.#call('reports its settings', ['--quiet', '--get-attr'])).getStdout();
    const field = (name: string): string => {
      const value = new RegExp(`"${name}": "([^"]*)"`).exec(report)?.[1];
      if (value === undefined) throw new CellrigError('device', `${this.label} reports no ${name}: ${report}`);
      return value;
    };
    return { unitId: field('unit_id'), omlAddr: field('primary_oml_ip') };
  }

  async #call(what: string, args: readonly string[]): Promise<Process> {
    const { context } = this;
    const sysroot = await context.trial.sysroot('osmo-bsc');
    let lastLines: string[] = [];
    const attempt = async (): Promise<Process | undefined> => {
      const dir = join(this.dir, `ipaccess-config_${this.addr}_${++this.#calls}`);
      mkdirSync(dir);
      const argv = ['ipaccess-config', ...args, this.addr];
      const process = await context.launch({ name: 'ipaccess-config', argv, sysroot, dir, onExit: 'ignore' });
      const exit = await process.wait(ANSWER_TIMEOUT).catch(async (error: unknown) => {
        if (codeOf(error) !== 'timeout') throw error;
        await process.terminate();
      });
      lastLines = process.lastLines(3);
      if (/Failure to set attribute/.test(process.getStderr()))
        throw new CellrigError('rejected', `${this.label} refuses ${args.join(' ')}: ${lastLines.join('; ')}`);
      return exit?.code === 0 ? process : undefined;
    };
    return context.wait(`${this.label} ${what}`, attempt, {
      timeout: READY_TIMEOUT,
      timestep: 1,
      explain: () => `The last lines of ipaccess-config: ${lastLines.join('; ')}`,
    });
  }
}
