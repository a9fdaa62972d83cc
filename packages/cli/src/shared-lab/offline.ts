import { CellrigError } from '@cellrig/core';
import { describeOwner, describeTrouble, wholeClass } from '@cellrig/core/internal';
import type { LabFlags } from '../lab.js';
import { print } from '../output.js';
import { entriesNamed, listedEntriesNamed } from './names.js';
import { survey, withStore } from './survey.js';

export interface OfflineOptions extends LabFlags {
  readonly note?: string;
}

export function offline(labels: readonly string[], options: OfflineOptions): Promise<void> {
  return withStore(options, async (lab, store) => {
    if (!store.report) throw new CellrigError('invalid', "the lab's state store cannot take a device offline");
    const found = await survey(lab, store);
    for (const { class: name, label, index, holder } of labels.flatMap((one) => listedEntriesNamed(one, found))) {
      await store.report({ class: name, pool: wholeClass(lab, name), index, offline: true, note: options.note });
      print(`${name} ${label} is offline${holder ? `. ${describeOwner(holder)} has it until it lets go` : ''}`);
    }
  });
}

export function online(labels: readonly string[], flags: LabFlags): Promise<void> {
  return withStore(flags, async (lab, store) => {
    const found = await survey(lab, store);
    for (const { class: name, label, trouble } of labels.flatMap((one) => entriesNamed(one, found))) {
      if (trouble) await store.revoke(trouble.id);
      print(`${name} ${label} is online${trouble ? `, after: ${describeTrouble(trouble)}` : ' already'}`);
    }
  });
}
