import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { startCellrig, type Invocation, type Outcome, type Running } from './cellrig.js';
import { openDriverContext, type DriverContext } from './in-process.js';
import { readJunit, type TestResult } from './junit.js';
import { MARK, markedProcesses, survivors } from './marked-processes.js';

/** Contents by path. One that starts with `#!` is made executable. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

export interface Run extends Outcome {
  /** The run directory. Undefined if the run ended before it made one. */
  readonly dir: string | undefined;
  readonly tests: readonly TestResult[];
  /** The one result of that name, with or without its extension. Throws, showing the output, if there is not one. */
  test(name: string, combination?: string): TestResult;
  /** The run directory's files, as paths relative to it; with a pattern, those that match. */
  files(pattern?: RegExp): string[];
  /** The text of a file of the run directory, by relative path or by a pattern that just one matches. */
  read(file: string | RegExp): string;
}

const SKELETON: Files = {
  'main.conf': 'state_dir: state\n',
  'resources.conf': '',
  'trial/checksums.md5': '',
};

function runOf(outcome: Outcome, out: string): Run {
  const link = join(out, 'last_run');
  const dir = fs.existsSync(link) ? fs.realpathSync(link) : undefined;
  const files = (pattern = /^/): string[] =>
    (dir ? fs.readdirSync(dir, { recursive: true, encoding: 'utf8' }) : [])
      .filter((path) => pattern.test(path) && !fs.lstatSync(join(link, path)).isDirectory())
      .sort();
  const theOne = <T>(what: string, found: readonly T[]): T => {
    if (found[0] !== undefined && found.length === 1) return found[0];
    throw new Error(`expected one ${what}, found ${found.length}. cellrig printed:\n${outcome.output}`);
  };
  const read = (file: string | RegExp): string =>
    fs.readFileSync(
      join(link, typeof file === 'string' ? file : theOne(`file like ${String(file)}`, files(file))),
      'utf8',
    );
  const tests = files(/^[^/]+\.xml$/).flatMap((file) => readJunit(read(file)));
  const test = (name: string, combination?: string): TestResult =>
    theOne(
      `result of ${name}`,
      tests
        .filter((result) => [result.name, result.name.replace(/\.\w+$/, '')].includes(name))
        .filter((result) => combination === undefined || result.combination === combination),
    );
  return { ...outcome, dir, tests, test, files, read };
}

/** A lab's files in a temporary directory, and the `cellrig` command on them. */
export class TemporaryLab {
  readonly dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'cellrig-lab-')));
  #hasOwnInventory = false;
  #runs = 0;

  constructor(files: Files) {
    this.write(SKELETON);
    this.#hasOwnInventory = false;
    for (const dir of ['suites', 'scenarios']) fs.mkdirSync(this.path(dir));
    this.write(files);
  }

  path(...parts: string[]): string {
    return join(this.dir, ...parts);
  }

  write(files: Files): void {
    for (const [path, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(path)), { recursive: true });
      const isScript = typeof content === 'string' && content.startsWith('#!');
      fs.writeFileSync(this.path(path), content, { mode: isScript ? 0o755 : 0o644 });
    }
    this.#hasOwnInventory ||= 'main.conf' in files || 'resources.conf' in files;
  }

  /** Any command, in the lab's directory, where it finds main.conf. */
  cellrig(args: readonly string[], invocation?: Invocation): Promise<Outcome> {
    return this.#spawn(args, invocation).result;
  }

  /** `cellrig run` on the machine's own network, with the lab's `trial/` unless the arguments name another. */
  run(args: readonly string[] = [], invocation?: Invocation): Promise<Run> {
    return this.start('run', args, invocation).result;
  }

  /**
   * `cellrig demo`: in a private network, with the Debian trial unless the arguments name another. It runs this lab
   * if it was given a main.conf or a resources.conf, and otherwise its suites on the built-in one.
   */
  demo(args: readonly string[] = [], invocation?: Invocation): Promise<Run> {
    return this.start('demo', args, invocation).result;
  }

  /** `demo` at `--speed 8`. If a test fails because the machine cannot keep up, all run once more in real time. */
  async fastDemo(args: readonly string[] = [], invocation?: Invocation): Promise<Run> {
    const run = await this.demo([...args, '--speed', '8'], invocation);
    const lagged = run.tests.some(({ message }) => message.startsWith('the machine cannot keep up'));
    return lagged ? this.demo(args, invocation) : run;
  }

  /** Like `run` and `demo`, for a test that acts while they are under way. */
  start(command: 'run' | 'demo', args: readonly string[] = [], invocation?: Invocation): Running<Run> {
    const out = this.#newOut();
    const lab =
      command === 'run' || this.#hasOwnInventory
        ? ['-c', this.path('main.conf')]
        : ['--suites-dir', this.path('suites')];
    const running = this.#spawn([command, ...lab, '--out', out, ...args], invocation);
    return { ...running, result: running.result.then((outcome) => runOf(outcome, out)) };
  }

  /** The lab's drivers in this process, on its `trial/` unless another is given. */
  openContext(trialDir: string = this.path('trial')): Promise<DriverContext> {
    return openDriverContext(this.dir, trialDir, this.#newOut());
  }

  /** The command lines of all that this lab's commands started and that still runs after a grace period. */
  async leftovers(seconds = 10): Promise<string[]> {
    return (await survivors(this.dir, seconds)).map(({ command }) => command);
  }

  /** Kills what its commands left, and deletes the directory unless CELLRIG_KEEP is set. */
  async dispose(): Promise<void> {
    for (const { pid } of markedProcesses(this.dir)) {
      try {
        process.kill(pid, 'SIGKILL');
      } catch {
        // It has ended by itself since.
      }
    }
    await survivors(this.dir, 5);
    if (process.env.CELLRIG_KEEP) process.stderr.write(`kept ${this.dir}\n`);
    else fs.rmSync(this.dir, { recursive: true, force: true });
  }

  #newOut(): string {
    return this.path('out', String(++this.#runs));
  }

  #spawn(args: readonly string[], invocation: Invocation = {}): Running {
    return startCellrig(args, { cwd: this.dir, ...invocation, env: { ...invocation.env, [MARK]: this.dir } });
  }
}

/** Without files of those names, the lab has a private state_dir, an empty inventory and an empty trial. */
export function createLab(files: Files = {}): TemporaryLab {
  return new TemporaryLab(files);
}
