import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { CellrigError, type Child, type Exit, type Host, type Process, type Program, type Stream } from '@cellrig/core';
import { withDeadline } from '../context/deadline.js';
import { commandOf, describeExit } from './command.js';
import { isCrash } from './crash.js';
import { linesOf, Output } from './output.js';
import type { Supervisor } from './supervisor.js';

const STREAMS = ['stdout', 'stderr'] as const;
const LINES_KEPT = 100;
const LINES_SHOWN = 12;
const RESPAWN_SECONDS = 0.5;

type LineListener = (line: string, stream: Stream) => void;

/** A program with its logs, whose unexpected end fails the test. */
export class SupervisedProcess implements Process {
  readonly #program: Program;
  readonly #supervisor: Supervisor;
  readonly #host: Host;
  readonly #output: Readonly<Record<Stream, Output>>;
  readonly #listeners = new Set<LineListener>();
  readonly #recent: string[] = [];
  /** The signals that this life of the program was sent. */
  readonly #sent = new Set<NodeJS.Signals>();
  #dir: string | undefined;
  #starting: Promise<unknown> | undefined;
  #child: Child | undefined;
  #ended: Promise<Exit> | undefined;
  #exit: Exit | undefined;
  #waiters = 0;
  #stopping = false;

  constructor(program: Program, host: Host, supervisor: Supervisor) {
    this.#program = program;
    this.#host = host;
    this.#supervisor = supervisor;
    const output = (stream: Stream): Output => new Output(supervisor.log, (line) => this.#heard(line, stream));
    this.#output = { stdout: output('stdout'), stderr: output('stderr') };
  }

  name(): string {
    return this.#program.name;
  }

  pid(): number | undefined {
    return this.#child?.pid;
  }

  isRunning(): boolean {
    return this.#child !== undefined && this.#exit === undefined;
  }

  exit(): Exit | undefined {
    return this.#exit;
  }

  async launch(): Promise<void> {
    if (this.isRunning() || this.#starting) throw new CellrigError('invalid', `${this.name()} is running already`);
    this.#stopping = false;
    this.#supervisor.adopt(this);
    const starting = this.#supervisor.waits.budget.inRealTime(this.#start());
    this.#starting = starting.catch(() => undefined).then(() => (this.#starting = undefined));
    await this.#starting;
    await starting;
  }

  async launchSync(raiseNonsuccess = true): Promise<Exit> {
    const exit = await this.#expectingEnd(() => this.launch().then(() => this.wait()));
    if (raiseNonsuccess && exit.code !== 0) throw new CellrigError('process-failed', this.#obituary(exit));
    return exit;
  }

  wait(timeout = Infinity): Promise<Exit> {
    const options = { timeout, realTime: this.#program.realTime };
    return this.#expectingEnd(() => this.#supervisor.waits.until(`${this.name()} ends`, this.#end(), options));
  }

  async terminate(): Promise<void> {
    this.#stopping = true;
    await this.#starting;
    if (!this.isRunning()) return;
    const { stopSignal = 'SIGTERM', stopTimeout = 5 } = this.#program;
    this.kill(stopSignal);
    await withDeadline(this.#end(), stopTimeout, () => {
      this.#supervisor.log.child(this.name()).log(`still running ${stopTimeout} s after ${stopSignal}; killing it`);
      this.kill('SIGKILL');
      return this.#end();
    });
  }

  kill(signal: NodeJS.Signals = 'SIGTERM'): void {
    this.#sent.add(signal);
    this.#child?.kill(signal);
  }

  stdinWrite(text: string): void {
    if (!this.isRunning()) throw new CellrigError('invalid', `${this.name()} is not running, so it takes no input`);
    this.#child?.stdin.write(text);
  }

  onLine(listener: LineListener): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  async waitForOutput(pattern: RegExp, timeout?: number): Promise<RegExpExecArray> {
    const regex = stateless(pattern);
    for (const line of STREAMS.flatMap((stream) => linesOf(this.#output[stream].read()))) {
      const match = regex.exec(line);
      if (match) return match;
    }
    let stop = (): void => undefined;
    const found = new Promise<RegExpExecArray>((resolve, reject) => {
      this.#end().then((exit) => reject(new CellrigError('process-died', this.#obituary(exit))), reject);
      stop = this.onLine((line) => {
        const match = regex.exec(line);
        if (match) resolve(match);
      });
    });
    const explain = (): string => this.#lastWords();
    return this.#supervisor.waits
      .until(`${this.name()} prints ${String(pattern)}`, found, { timeout, explain, realTime: this.#program.realTime })
      .finally(stop);
  }

  getOutputMark(which: Stream): number {
    return this.#output[which].mark;
  }

  /** Undefined before the launch. */
  getOutputFile(which: Stream): string | undefined {
    return this.#output[which].path;
  }

  getStdout(sinceMark = 0): string {
    return this.#output.stdout.read(sinceMark);
  }

  getStderr(sinceMark = 0): string {
    return this.#output.stderr.read(sinceMark);
  }

  grepOutput(which: Stream, regex: string | RegExp, sinceMark = 0): string[] {
    const pattern = stateless(regex);
    return linesOf(this.#output[which].read(sinceMark)).filter((line) => pattern.test(line));
  }

  lastLines(count = LINES_SHOWN): string[] {
    return this.#recent.slice(-count).map((line) => this.#supervisor.log.secrets.mask(stripVTControlCharacters(line)));
  }

  async #start(): Promise<void> {
    const supervisor = this.#supervisor;
    const dir = (this.#dir ??= supervisor.directoryFor(this.#program));
    const command = await commandOf(this.#program, this.#host, dir);
    supervisor.requireOpen();
    const child = await this.#host.spawn(command);
    const run = supervisor.began(this.name(), this.#host, dir, child.pid);
    supervisor.log.child(this.name()).dbg(`started on ${this.#host.name}, pid ${child.pid ?? '?'}:`, ...command.argv);
    [this.#child, this.#exit] = [child, undefined];
    this.#sent.clear();
    for (const stream of STREAMS) this.#output[stream].record(child[stream], join(dir, run.prefix + stream));

    this.#ended = child.exited.then((exit) => {
      for (const stream of STREAMS) this.#output[stream].close();
      this.#exit = exit;
      supervisor.log.child(this.name()).dbg(describeExit(exit));
      const { onExit = 'fail' } = this.#program;
      const unexpected = !this.#stopping && this.#waiters === 0 && !supervisor.isOver();
      const askedToStop = this.#stopping || supervisor.isOver() || (!unexpected && this.#sent.size > 0);
      const crashed = askedToStop && isCrash(exit, this.#sent, this.#recent);
      run.end({ outcome: describeExit(exit), died: unexpected && onExit === 'fail', ...(crashed && { crashed }) });
      if (crashed) supervisor.crashed(this.#obituary(exit, 'crashed while it was being stopped: it '));
      if (unexpected && onExit === 'fail') supervisor.died(new CellrigError('process-died', this.#obituary(exit)));
      if (unexpected && onExit === 'respawn') this.#respawn(exit).catch((error: unknown) => supervisor.died(error));
      return exit;
    });
  }

  async #respawn(exit: Exit): Promise<void> {
    this.#supervisor.log.child(this.name()).log(`${describeExit(exit)}; starting it again`);
    await this.#supervisor.waits.sleep(RESPAWN_SECONDS).catch(() => (this.#stopping = true));
    if (!this.#stopping && !this.isRunning()) await this.launch();
  }

  #end(): Promise<Exit> {
    return this.#ended ?? Promise.reject(new CellrigError('invalid', `${this.name()} has not been launched`));
  }

  async #expectingEnd(step: () => Promise<Exit>): Promise<Exit> {
    this.#waiters++;
    try {
      return await step();
    } finally {
      this.#waiters--;
    }
  }

  #heard(line: string, stream: Stream): void {
    if (line.trim() !== '' && this.#recent.push(line) > LINES_KEPT) this.#recent.shift();
    for (const listener of this.#listeners) listener(line, stream);
  }

  #obituary(exit: Exit, lead = ''): string {
    const where = this.#host.isLocal ? '' : ` on ${this.#host.name}`;
    return `${this.name()}${where} ${lead}${describeExit(exit)}\n${this.#lastWords()}`;
  }

  #lastWords(): string {
    const lines = this.lastLines().map((line) => `  ${line.slice(0, 500)}`);
    return lines.length === 0 ? 'It has printed nothing.' : ['Its last lines:', ...lines].join('\n');
  }
}

/** A pattern with the flag `g` or `y` would carry its position from one line to the next. */
function stateless(pattern: string | RegExp): RegExp {
  return typeof pattern === 'string' ? new RegExp(pattern) : new RegExp(pattern, pattern.flags.replace(/[gy]/g, ''));
}
