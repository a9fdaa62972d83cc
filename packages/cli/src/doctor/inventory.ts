import { messageOf, type Finding } from '@cellrig/core';
import { labelOf, resolveSettings, type Lab } from '@cellrig/core/internal';
import type { Patient } from '@cellrig/runner/internal';

export type Item = Patient;

/** An entry whose settings are faulty is a finding, and keeps no other from being examined. */
export function takeInventory(lab: Lab): { items: Item[]; faults: Finding[] } {
  const items: Item[] = [];
  const faults: Finding[] = [];
  for (const [className, entries] of lab.pool.entries) {
    for (const { tree } of entries) {
      const label = labelOf(tree);
      try {
        items.push({ className, label, ...resolveSettings(lab, lab.registry.resourceClass(className), tree) });
      } catch (error) {
        const remedy = 'Correct the entry. cellrig check lists the faults of all files';
        faults.push({
          subject: `${className} ${label}: settings`,
          status: 'failure',
          detail: messageOf(error),
          remedy,
        });
      }
    }
  }
  return { items, faults };
}
