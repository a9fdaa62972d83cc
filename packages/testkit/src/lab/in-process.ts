import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Context } from '@cellrig/core';
import { loadLab, nodeModulesAbove, openStore } from '@cellrig/core/internal';
import { Log, openContext, openTrial } from '@cellrig/runner/internal';

/** What a driver sees during a test, without a run around it. */
export interface DriverContext {
  readonly context: Context;
  /** All that was logged, at every level. */
  readonly logged: readonly string[];
  /** Ends the test. Resolves to its failures, those of its clean-ups included. */
  close(): Promise<readonly unknown[]>;
}

/** Every entry of the lab's resources.conf can be taken; nothing is reserved. */
export async function openDriverContext(labDir: string, trialDir: string, dir: string): Promise<DriverContext> {
  const logged: string[] = [];
  const log = new Log([({ text }) => void logged.push(text)]);
  const pluginDirs = nodeModulesAbove(fileURLToPath(new URL('.', import.meta.url)));
  const lab = await loadLab({ mainConf: join(labDir, 'main.conf'), pluginDirs, log });
  const trial = await openTrial(trialDir, log);
  const store = await openStore(lab, log);
  const entries = new Map([...lab.pool.entries].map(([name, all]) => [name, all.map(({ tree }) => tree)]));
  mkdirSync(dir, { recursive: true });
  const context = openContext({ lab, log, dir, trial, store, entries });
  return { context, logged, close: () => context.close().finally(() => store.close()) };
}
