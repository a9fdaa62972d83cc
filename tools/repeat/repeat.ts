import { Worker } from 'node:worker_threads';
import { createLab, debianTrial } from '@cellrig/testkit';

export interface Attempt {
  /** Of the whole process. */
  readonly seconds: number;
  /** What went wrong, and where the logs are. */
  readonly failure?: string;
}

/** Runs `cellrig demo` on a combination, one process after the other. Only a failed run's directory is kept. */
export async function* repeat(
  combination: string,
  times: number,
  flags: readonly string[] = [],
): AsyncGenerator<Attempt> {
  // The download is no part of the first run's time.
  await debianTrial();
  for (let count = 0; count < times; count++) {
    const lab = createLab();
    const start = performance.now();
    const { status, output, dir } = await lab.demo(['-s', combination, '-l', 'err', ...flags]);
    const seconds = (performance.now() - start) / 1000;
    if (status === 0 || dir === undefined) await lab.dispose();
    yield status === 0 ? { seconds } : { seconds, failure: `FAILED\n${output}` };
  }
}

/** Spins on so many cores meanwhile. The spinners are threads, so they cannot outlive this process. */
export async function whileBusy(cores: number, work: () => Promise<void>): Promise<void> {
  const spinners = Array.from({ length: cores }, () => new Worker('for (;;);', { eval: true }));
  try {
    await work();
  } finally {
    await Promise.all(spinners.map((spinner) => spinner.terminate()));
  }
}
