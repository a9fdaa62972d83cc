import { copyFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { CellrigError, type Child, type Command, type Host, type Sysroot } from '@cellrig/core';
import { onClock } from '../clock/program-clock.js';
import { withDeadline } from '../context/deadline.js';
import { spawnGuarded } from './guarded.js';
import { newMark } from './mark.js';
import { Reaper } from './reaper.js';

/** How long output is still read after a program's end. Only a child that left its process group can hold it open. */
const DRAIN_SECONDS = 0.5;

/** The main unit. */
export class LocalHost implements Host {
  readonly name = 'localhost';
  readonly isLocal = true;
  readonly reaper: Reaper;
  readonly #mark = newMark();

  constructor(private readonly keepAliveFd?: number) {
    this.reaper = new Reaper(keepAliveFd);
  }

  async spawn(command: Command): Promise<Child> {
    this.reaper.watch(this.#mark);
    const guarded = spawnGuarded(command.realTime ? command : { ...command, env: onClock(command.env) }, {
      keepAliveFd: this.keepAliveFd,
      mark: this.#mark,
    });
    const { pid, stdin, stdout, stderr } = guarded.child;
    this.reaper.expect(pid);
    if (pid === undefined || !stdin || !stdout || !stderr) {
      const { cause } = await guarded.exited;
      throw new CellrigError('process-failed', `${command.argv[0] ?? ''} in ${command.cwd ?? '.'}: ${cause ?? ''}`);
    }
    // A program may end without having read its input.
    stdin.on('error', () => undefined);
    const exited = guarded.exited.then(async (exit) => {
      await Promise.all([stdout, stderr].map(drain));
      return exit;
    });
    return { pid, stdin, stdout, stderr, exited, kill: (signal) => guarded.kill(signal) };
  }

  deploy(sysroot: Sysroot): Promise<string> {
    return Promise.resolve(sysroot.dir);
  }

  workDir(localDir: string): Promise<string> {
    return Promise.resolve(localDir);
  }

  async upload(localPath: string, hostPath: string): Promise<void> {
    if (resolve(localPath) !== resolve(hostPath)) await copyFile(localPath, hostPath);
  }

  download(hostPath: string, localPath: string): Promise<void> {
    return this.upload(hostPath, localPath);
  }
}

async function drain(stream: Readable): Promise<void> {
  const cutOff = async (): Promise<void> => {
    // When this process has been busy, the deadline is due before the pipe has had its turn.
    await nextTurn();
    stream.destroy();
  };
  await withDeadline(finished(stream), DRAIN_SECONDS, cutOff).catch(() => undefined);
}
