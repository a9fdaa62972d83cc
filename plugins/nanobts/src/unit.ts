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

const ifSucceeded = (process: Process): Process | undefined => (process.exit()?.code === 0 ? process : undefined);

/** ipaccess-config 1.9 logs a unit's answer and then crashes, before it has printed it as JSON. */
function settingsIn(process: Process): UnitSettings | undefined {
  const said = process.getStdout() + process.getStderr();
  const unitId = /(?:"unit_id": "|Unit ID is )([\d/]*)/.exec(said)?.[1];
  const omlAddr = /(?:"primary_oml_ip": "|Primary OML IP is )([\d.]*)/.exec(said)?.[1];
  // A unit from the factory has no OML address.
  return unitId === undefined ? undefined : { unitId, omlAddr: omlAddr ?? '0.0.0.0' };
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
    const found = await this.#call('reports its settings', ['--quiet', '--get-attr'], settingsIn);
    const changes = [
      ...(found.unitId === wanted.unitId ? [] : [['--unit-id', wanted.unitId]]),
      ...(found.omlAddr === wanted.omlAddr ? [] : [['--oml-ip', wanted.omlAddr]]),
    ];
    const state = `${this.label} has unit id ${found.unitId} and calls ${found.omlAddr}`;
    if (changes.length === 0) {
      log.log(`${state}, as it should`);
      return;
    }

    log.log(`${state}: restarting it as ${wanted.unitId}, to call ${wanted.omlAddr}`);
    // One at a time, since units are known to lose a setting that arrives together with another or with the restart.
    for (const change of changes) await this.#call(`takes ${change.join(' ')}`, change, ifSucceeded);
    const restart = await this.#call('restarts', ['--restart'], ifSucceeded);
    if (/nacked/.test(restart.getStdout())) throw new CellrigError('rejected', `${this.label} refuses to restart`);
  }

  /** Tries until `answerOf` finds what it looks for in a run of ipaccess-config. */
  async #call<Answer extends object>(
    what: string,
    args: readonly string[],
    answerOf: (process: Process) => Answer | undefined,
  ): Promise<Answer> {
    const { context } = this;
    const sysroot = await context.trial.sysroot('osmo-bsc');
    let lastLines: string[] = [];
    const attempt = async (): Promise<Answer | undefined> => {
      const dir = join(this.dir, `ipaccess-config_${this.addr}_${++this.#calls}`);
      mkdirSync(dir);
      const argv = ['ipaccess-config', ...args, this.addr];
      const process = await context.launch({ name: 'ipaccess-config', argv, sysroot, dir, onExit: 'ignore' });
      await process.wait(ANSWER_TIMEOUT).catch(async (error: unknown) => {
        if (codeOf(error) !== 'timeout') throw error;
        await process.terminate();
      });
      lastLines = process.lastLines(3);
      if (/Failure to set attribute/.test(process.getStderr()))
        throw new CellrigError('rejected', `${this.label} refuses ${args.join(' ')}: ${lastLines.join('; ')}`);
      return answerOf(process);
    };
    return context.wait(`${this.label} ${what}`, attempt, {
      timeout: READY_TIMEOUT,
      timestep: 1,
      explain: () => `The last lines of ipaccess-config: ${lastLines.join('; ')}`,
    });
  }
}
