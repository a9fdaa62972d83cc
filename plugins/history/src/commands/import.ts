import { resolve } from 'node:path';
import { messageOf, type CommandCall } from '@cellrig/core';
import { readRun, sourcesUnder } from '../import/sources.js';
import { counted, printable } from './text.js';
import { withHistory } from './with-history.js';

/** A file that cannot be read is named and gives status 1, and the others are recorded all the same. */
export default function importRuns(call: CommandCall): Promise<number> {
  const totals = { runs: 0, known: 0, results: 0, faults: 0 };
  const refuse = (error: unknown): void => {
    call.log.err(printable(messageOf(error)));
    totals.faults++;
  };
  return withHistory(call, async (history) => {
    for (const file of new Set(call.args.flatMap((path) => sourcesUnder(resolve(path), refuse)))) {
      const recording = await readRun(file).catch(refuse);
      if (!recording) continue;
      const known = (await history.run(recording.run.key)) !== undefined;
      // JUnit's times are rounded, so its results would not be recognised as those that were recorded live.
      await history.record([known && !file.endsWith('.json') ? { ...recording, results: [] } : recording]);
      totals.known += Number(known);
      totals.runs++;
      totals.results += recording.results.length;
    }
    const known = totals.known > 0 ? `; the history already knew of ${counted(totals.known, 'run')}` : '';
    call.print(`recorded ${counted(totals.runs, 'run')} with ${counted(totals.results, 'result')}${known}`);
    return totals.faults > 0 ? 1 : 0;
  });
}
