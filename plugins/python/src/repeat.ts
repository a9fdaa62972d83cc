import type { Context } from '@cellrig/core';

/** Calls `step` after each pause, until it returns false or the test ends. Its error fails the test. */
export function repeat(context: Context, seconds: number, step: () => Promise<boolean>): void {
  const loop = async (): Promise<void> => {
    do await context.sleep(seconds);
    while (!context.signal.aborted && (await step()));
  };
  loop().catch((error: unknown) => {
    if (!context.signal.aborted) context.fail(error);
  });
}
