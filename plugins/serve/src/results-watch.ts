import { analyse, type Analysis, type History, type Timeline } from '@cellrig/history-db';
import { shared } from './reading.js';

export interface Results extends Analysis {
  readonly timelines: readonly Timeline[];
}

/** The history and its analysis, made anew only when something has been recorded. */
export class ResultsWatch {
  readonly read = shared('the history', () => this.#current());
  #last: { readonly revision: number; readonly results: Results } | undefined;

  constructor(private readonly history: History) {}

  async #current(): Promise<Results> {
    const revision = await this.history.revision();
    if (this.#last?.revision !== revision) {
      const timelines = await this.history.timelines();
      this.#last = { revision, results: { timelines, ...analyse(timelines) } };
    }
    return this.#last.results;
  }
}
