import { runNode as runNodeClass, type Context, type RunNode } from '@cellrig/core';
import { core5g, type Core5g } from './core5g.js';

export default async function (context: Context, runNode?: RunNode): Promise<Core5g> {
  const { conf } = runNode ?? (await context.take(runNodeClass));
  return context.create(core5g, { run_node: conf });
}
