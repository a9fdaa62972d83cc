import { setTimeout as sleep } from 'node:timers/promises';
import type { StateStore } from '@cellrig/core';
import { randomDevice } from './pool.js';
import type { Random } from './random.js';
import type { Witness } from './witness.js';

/** Takes one device after another offline or makes it a last choice, whoever has it, and brings it back. */
export class Outages {
  count = 0;

  constructor(
    private readonly store: StateStore,
    private readonly witness: Witness,
    private readonly random: Random,
  ) {}

  /** Closes the store, with every device back. */
  async during(work: Promise<void>): Promise<void> {
    const over = new AbortController();
    const working = work.finally(() => over.abort());
    try {
      while (!over.signal.aborted) {
        await this.#outage(this.count === 0 || this.random(3) > 0);
        await sleep(this.random(1000));
      }
    } finally {
      await this.store.close();
      await working;
    }
  }

  async #outage(offline: boolean): Promise<void> {
    const { store, witness, random } = this;
    const { device, ...entry } = randomDevice(random);
    await store.report?.({ ...entry, offline, cause: 'it was told to fail' });
    const since = witness.now();
    await sleep(random(1000));
    if (offline) {
      this.count++;
      witness.sawOutage(device, since);
    }
    for (const { id, trouble } of await store.list()) if (trouble) await store.revoke(id);
  }
}
