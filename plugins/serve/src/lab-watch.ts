import type { LabSurvey, LabView, StateStore } from '@cellrig/core';
import { shared } from './reading.js';

const RELOAD_MILLISECONDS = 10_000;

/** Who holds and awaits what. It follows edits of resources.conf, and a store that goes away and comes back. */
export class LabWatch {
  readonly read = shared('the state store', () => this.#survey());
  #store: StateStore | undefined;
  #loaded = Date.now();

  constructor(
    private view: LabView,
    private readonly load: () => Promise<LabView>,
  ) {}

  async close(): Promise<void> {
    const store = this.#store;
    this.#store = undefined;
    await store?.close().catch(() => undefined);
  }

  async #survey(): Promise<LabSurvey> {
    if (Date.now() - this.#loaded > RELOAD_MILLISECONDS) {
      // Not its message: that may quote a faulty line, in which no schema has marked the secret yet.
      this.view = await this.load().catch(() => {
        throw new Error('the lab\'s files have a fault. "cellrig check" says where');
      });
      this.#loaded = Date.now();
    }
    try {
      return await this.view.survey((this.#store ??= await this.view.openStore()));
    } catch (error) {
      await this.close();
      throw error;
    }
  }
}
