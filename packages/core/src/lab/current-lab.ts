import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../base/errors.js';
import { gathering } from '../base/faults.js';
import type { Logger } from '../base/logger.js';
import { readMapping } from '../files/yaml.js';
import type { Lab } from './lab.js';
import { readPool } from './pool.js';

/** An editor may empty a file before it fills it, so a changed one is read only after this long without a change. */
const SETTLE_MS = 200;

/** A lab that follows the edits of its resources.conf. */
export class CurrentLab {
  readonly #first: Lab;
  readonly #log: Logger;
  #version: string;
  #latest: Promise<Lab>;

  constructor(lab: Lab, log: Logger) {
    this.#first = lab;
    this.#log = log;
    this.#version = versionOf(lab.main.resourcesFile);
    this.#latest = Promise.resolve(lab);
  }

  /** The same object for as long as the file stays the same, or has faults. */
  get(): Promise<Lab> {
    return (this.#latest = this.#latest.then((lab) => this.#follow(lab)));
  }

  async #follow(known: Lab): Promise<Lab> {
    const first = this.#first;
    const { main, registry } = first;
    if (versionOf(main.resourcesFile) === this.#version) return known;
    do {
      this.#version = versionOf(main.resourcesFile);
      await sleep(SETTLE_MS);
    } while (versionOf(main.resourcesFile) !== this.#version);

    try {
      const file = readMapping(main.resourcesFile);
      const pool = await registry.settle(() => gathering((faults) => readPool(file, registry, faults)));
      return {
        ...first,
        pool,
        get defaults() {
          return first.defaults;
        },
      };
    } catch (error) {
      this.#log.err(`warning: going on with the resources as they were before this edit: ${messageOf(error)}`);
      return known;
    }
  }
}

function versionOf(file: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(file);
    return [ino, size, mtimeMs].join();
  } catch (error) {
    return messageOf(error);
  }
}
