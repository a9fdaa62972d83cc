import { basename, resolve } from 'node:path';
import type { Context } from '@cellrig/core';

/** `PATH` or `PATH args=A,B`, as a command. A relative path starts where cellrig was started. */
export function scriptCommand(script: string): [string, ...string[]] {
  const [, path = script, args] = /^(.*?)\s+args=(.*)$/s.exec(script) ?? [];
  return [path.includes('/') ? resolve(path) : path, ...(args ? args.split(',') : [])];
}

/** Runs a lab's scripts on the main unit, one after the other. The first that fails rejects. */
export async function runScripts(context: Context, scripts: readonly string[]): Promise<void> {
  for (const argv of scripts.map(scriptCommand)) await context.run({ name: basename(argv[0]), argv });
}
