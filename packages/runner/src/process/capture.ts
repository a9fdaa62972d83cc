import { mkdirSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { messageOf, type Capture, type Child, type Context, type Host } from '@cellrig/core';
import { programClock } from '../clock/program-clock.js';
import { restamp } from '../clock/restamp.js';
import { withDeadline } from '../context/deadline.js';
import { onBehalfOf } from '../context/owner.js';
import { safeName } from '../run/directories.js';
import { captureFault } from './capture-fault.js';

const START_SECONDS = 10;
const STOP_SECONDS = 3;

interface Tool {
  readonly argv: (file: string, filter: string) => string[];
  /** Printed once packets are being recorded. */
  readonly ready: RegExp;
}

const TOOLS: readonly Tool[] = [
  {
    // Without immediate mode the last second of packets is lost at the stop. In it, each packet takes a whole
    // snapshot length of the buffer. -Z keeps the right to write into the run directory.
    argv: (file, filter) => [
      'tcpdump',
      ...'-n -U --immediate-mode -s 9216 -B 8192 -Z root -i any -w'.split(' '),
      file,
      filter,
    ],
    ready: /listening on/,
  },
  { argv: (file, filter) => ['dumpcap', '-q', '-P', '-i', 'any', '-w', file, '-f', filter], ready: /^File: /m },
];

interface Recording {
  readonly filter: string;
  readonly started: Promise<unknown>;
  stop(): Promise<void>;
}

/** The packet captures of one test. They stop together, after all that was started later than the first. */
export class Captures {
  /** By local file. */
  readonly #recordings = new Map<string, Recording>();
  readonly #warned = new Set<string>();

  constructor(private readonly context: Context) {}

  /** A capture is evidence and not under test, so one that cannot be made is a warning. */
  async start({ dir, name, filter, host = this.context.localHost }: Capture): Promise<void> {
    const localFile = join(dir, 'pcap', `${safeName(name)}.pcap`);
    mkdirSync(dirname(localFile), { recursive: true });
    if (this.#recordings.size === 0) onBehalfOf('the packet captures', () => this.context.defer(() => this.#stopAll()));

    const earlier = this.#recordings.get(localFile);
    const recording = earlier?.filter === filter ? earlier : this.#begin(host, localFile, filter, earlier);
    this.#recordings.set(localFile, recording);
    await recording.started;
  }

  async #stopAll(): Promise<void> {
    await Promise.all([...this.#recordings.values()].map((recording) => recording.stop()));
  }

  #begin(host: Host, localFile: string, filter: string, replaced: Recording | undefined): Recording {
    const clock = programClock();
    const started = Promise.resolve(replaced?.stop()).then(() => this.#record(host, localFile, filter));
    const stop = async (): Promise<void> => {
      const { child, file } = (await started.catch(() => undefined)) ?? {};
      if (!child || file === undefined) return;
      child.kill('SIGTERM');
      await withDeadline(child.exited, STOP_SECONDS, () => child.kill('SIGKILL'));
      try {
        await host.download(file, localFile);
        if (clock) await restamp(localFile, clock);
      } catch (error) {
        this.#warn(host, messageOf(error));
      }
    };
    return { filter, started, stop };
  }

  async #record(host: Host, localFile: string, filter: string): Promise<{ child: Child; file: string } | undefined> {
    const file = posix.join(await host.workDir(dirname(localFile)), basename(localFile));
    const complaints: string[] = [];
    for (const { argv, ready } of TOOLS) {
      const command = argv(file, filter);
      let said: string | undefined;
      try {
        const child = await host.spawn({ argv: command, realTime: true });
        said = await complaintOf(child, ready);
        if (said === undefined) return { child, file };
        child.kill('SIGKILL');
      } catch (error) {
        said = messageOf(error);
      }
      complaints.push(captureFault(command[0] ?? '', said));
    }
    this.#warn(host, `${complaints.join('; ')}. It takes tcpdump or dumpcap, with CAP_NET_RAW.`);
    return undefined;
  }

  #warn({ name }: Host, reason: string): void {
    if (!this.#warned.has(name)) this.context.log.err(`warning: no packet capture on ${name}: ${reason}`);
    this.#warned.add(name);
  }
}

/** Undefined once the tool records; else what it said. */
function complaintOf(child: Child, ready: RegExp): Promise<string | undefined> {
  let said = '';
  child.stdout.resume();
  const outcome = new Promise<string | undefined>((resolve) => {
    child.stderr.on('data', (chunk: Buffer) => {
      if (ready.test((said += chunk.toString()))) resolve(undefined);
    });
    void child.exited.then(() => resolve(said));
  });
  return withDeadline(outcome, START_SECONDS, () => `no start within ${START_SECONDS} s`);
}
