import { fileURLToPath } from 'node:url';
import type { Context, Process } from '@cellrig/core';
import type { SeatPlan } from './seat.js';

/** A mixer on the main unit. It starts with its first seat, and runs until the test ends. */
export class MixerProcess {
  #process: Promise<Process> | undefined;
  #seats = 0;

  constructor(
    private readonly context: Context,
    private readonly sampleRate: number,
  ) {}

  async seat(plan: SeatPlan): Promise<void> {
    const argv = [process.execPath, fileURLToPath(new URL('mixer.js', import.meta.url)), String(this.sampleRate)];
    const mixer = await (this.#process ??= this.context.launch({ name: 'zmq-mixer', argv }));
    mixer.stdinWrite(`${JSON.stringify(plan)}\n`);
    await mixer.waitForOutput(new RegExp(`^seat ${++this.#seats} is ready`));
  }
}
