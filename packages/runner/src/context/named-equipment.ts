import type { LiteralMapping } from '@cellrig/core';
import { Equipment } from './equipment.js';
import { makeNamed } from './owner.js';

/** Equipment whose clean-ups can be told by their device. */
export class NamedEquipment extends Equipment {
  override take(className: string, specifics?: LiteralMapping): Promise<unknown> {
    const index = this.used.length;
    // A reserved entry is chosen, and added to `used`, before `take` first waits.
    return makeNamed(
      () => super.take(className, specifics),
      () => this.used[index] && `${className} ${this.used[index].label}`,
    );
  }
}
