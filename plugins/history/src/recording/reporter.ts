import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { messageOf, type Reporter, type RunStart, type TestNotes, type TestOutcome } from '@cellrig/core';
import type { ResultRecord, RunRecord } from '@cellrig/history-db';
import { KEY_FILE, placeOf } from '@cellrig/history-db/light';
import { Backlog } from './backlog.js';
import { Recorder } from './recorder.js';

const PATIENCE_SECONDS = 15;

/** Puts each result into the backlog, and has the recorder take it from there. Only faulty settings make it throw. */
class HistoryReporter implements Reporter {
  readonly #run: RunRecord;
  readonly #backlog: Backlog;
  readonly #recorder: Recorder;
  readonly #notes = new Map<string, readonly string[]>();
  readonly #warned = new Set<string>();
  #lastAnswer: Promise<void> = Promise.resolve();
  #database: 'unknown' | 'up' | 'down' = 'unknown';
  #owesNotes = false;
  /** Why a result is neither in the backlog nor in the database. */
  #unsaved: string | undefined;

  constructor(private readonly start: RunStart) {
    const { lab, dir, trial, hostname, refs } = start;
    this.#run = { key: randomUUID(), trial, hostname, refs, dir, start: start.start };
    this.#backlog = new Backlog(lab.stateDir);
    this.#recorder = new Recorder({ place: placeOf(lab), stateDir: lab.stateDir });
    try {
      writeFileSync(join(dir, KEY_FILE), `${this.#run.key}\n`);
    } catch (error) {
      this.#warn(`an import would record this run a second time: ${messageOf(error)}`);
    }
    this.#record([]);
  }

  testEnded({ dir, amended, ...result }: TestOutcome): void {
    const telling = result.status === 'failed' || result.attempt > 1 || Object.keys(result.kpis).length > 0;
    this.#record([result], result.final && telling ? dir : undefined);
    this.#recorder.start();
  }

  async runEnded(): Promise<void> {
    this.#recorder.start();
    // A run that is over before its recorder has started leaves it the rest, unless the report needs an answer.
    if (this.#database === 'up' || (this.#database === 'unknown' && this.#owesNotes) || this.#unsaved) {
      const late = setTimeout(PATIENCE_SECONDS * 1000, true, { ref: false });
      if (await Promise.race([this.#lastAnswer.then(() => false), late]))
        this.#warn(`the history did not answer within ${PATIENCE_SECONDS} s. Its results are recorded later`);
    }
    this.#recorder.dismiss();
    if (this.#unsaved)
      this.#warn(
        `results could not be kept (${this.#unsaved}). Record them with: cellrig history-import ${this.start.dir}`,
      );
  }

  notes(): TestNotes {
    return this.#notes;
  }

  /** With `dir`, that test gets notes. */
  #record(results: readonly ResultRecord[], dir?: string): void {
    const recording = { run: this.#run, results };
    try {
      this.#backlog.add(recording);
    } catch (error) {
      this.#unsaved = messageOf(error);
    }
    if (dir !== undefined) this.#notes.set(dir, ['The history could not be asked.']);
    this.#owesNotes ||= dir !== undefined;
    const answer = this.#recorder
      .ask({ recording, wantsNotes: dir !== undefined })
      .then(({ notes, warnings, error }) => {
        for (const warning of warnings) this.#warn(warning);
        this.#database = error === undefined ? 'up' : 'down';
        if (error !== undefined) return this.#warn(`${error}. The results wait in ${this.#backlog.dir}`);
        if (dir !== undefined) this.#notes.set(dir, notes);
        if (answer === this.#lastAnswer) this.#unsaved = undefined;
      });
    this.#lastAnswer = answer;
  }

  #warn(text: string): void {
    if (!this.#warned.has(text)) this.start.log.err(`warning: ${text}`);
    this.#warned.add(text);
  }
}

export default (start: RunStart): Reporter => new HistoryReporter(start);
