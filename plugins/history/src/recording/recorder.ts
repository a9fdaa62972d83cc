import { spawn, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { messageOf } from '@cellrig/core';
import type { Answer, Request, Setup } from './protocol.js';

/** Its start would take processor time from the run's own, and nothing needs it that early. */
const START_AFTER_MILLISECONDS = 500;

/**
 * The process that talks to the database for a run. SQLite's calls block, for as long as another run has the file or a
 * disk hangs, and the runner has phones to keep in time.
 */
export class Recorder {
  readonly #timer = setTimeout(() => this.start(), START_AFTER_MILLISECONDS).unref();
  readonly #unsent: Request[] = [];
  readonly #waiting: ((answer: Answer) => void)[] = [];
  #child: ChildProcess | undefined;
  #lost: string | undefined;

  constructor(private readonly setup: Setup) {}

  /** Starts it now, if it has not started by itself. */
  start(): void {
    clearTimeout(this.#timer);
    if (this.#child || this.#lost !== undefined) return;
    try {
      // In a session of its own, so that it still records what a run has told it when that is interrupted or killed.
      this.#child = spawn(process.execPath, [fileURLToPath(new URL('./recorder-main.js', import.meta.url))], {
        stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
        detached: true,
        cwd: '/',
        env: { ...process.env, CELLRIG_HISTORY: JSON.stringify(this.setup) },
      })
        .on('message', (answer: Answer) => this.#waiting.shift()?.(answer))
        .on('error', (error) => this.#lose(messageOf(error)))
        .on('exit', (status, signal) => this.#lose(`it ended with ${signal ?? `status ${status ?? ''}`}`));
      for (const request of this.#unsent.splice(0)) this.#child.send(request);
    } catch (error) {
      this.#lose(messageOf(error));
    }
  }

  /** Never rejects. */
  ask(request: Request): Promise<Answer> {
    return new Promise((resolve) => {
      this.#waiting.push(resolve);
      if (this.#lost !== undefined) this.#lose(this.#lost);
      else if (this.#child) this.#child.send(request);
      else this.#unsent.push(request);
    });
  }

  /** It ends by itself, once it has recorded what it can. */
  dismiss(): void {
    if (this.#child?.connected) this.#child.disconnect();
    this.#child?.unref();
  }

  #lose(why: string): void {
    this.#lost ??= why;
    const answer = { notes: [], warnings: [], error: `the history's recorder is gone: ${this.#lost}` };
    for (const resolve of this.#waiting.splice(0)) resolve(answer);
  }
}
