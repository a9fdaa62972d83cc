import type { Context, RunNodeConf } from '@cellrig/core';
import { UeransimProgram } from '@cellrig/ueransim';
import { listenerConfig, type Cell } from './config.js';

const SECONDS = 10;

/**
 * nr-gnb sends its system information every 10 s, and whenever a new UE appears. That message can overtake the answer
 * that makes the UE listen. A scout is one more UE, without a SIM, that appears so that the gNB sends it again.
 */
export class Scout {
  #program: UeransimProgram | undefined;
  #heard = false;
  #trip: Promise<void> | undefined;

  private constructor(
    private readonly context: Context,
    private readonly runNode: RunNodeConf | undefined,
    private readonly cell: Cell,
  ) {}

  /** One serves all UEs of a cell. */
  static of(context: Context, runNode: RunNodeConf | undefined, cell: Cell): Scout {
    return context.shared(`ueransim: scout of ${cell.addr}`, () => new Scout(context, runNode, cell));
  }

  send(): Promise<void> {
    return (this.#trip ??= this.#appear().finally(() => (this.#trip = undefined)));
  }

  async #appear(): Promise<void> {
    this.#heard = false;
    const program = (this.#program ??= await UeransimProgram.open(this.context, {
      binary: 'nr-ue',
      name: `nr-ue_scout_${this.cell.addr}`,
      runNode: this.runNode,
      args: ['--disable-cmd'],
      onMessage: (message) => (this.#heard ||= message.startsWith('New signal detected')),
    }));
    await program.launch(listenerConfig(this.cell));
    try {
      await this.context.wait(`the gNB on ${this.cell.addr} notices a UE`, () => this.#heard, { timeout: SECONDS });
    } finally {
      await program.process.terminate();
    }
  }
}
