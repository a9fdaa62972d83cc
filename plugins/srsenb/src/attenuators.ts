import { CellrigError, messageOf, type Context, type RfEmulation } from '@cellrig/core';
import type { Commands } from './commands.js';

const HTTP_TIMEOUT_MS = 5000;

abstract class Attenuator implements RfEmulation {
  abstract getMaxAttenuation(): number;
  protected abstract apply(db: number): Promise<void>;

  async setAttenuation(db: number): Promise<void> {
    const max = this.getMaxAttenuation();
    if (!(db >= 0 && db <= max)) throw new CellrigError('invalid', `the attenuation is from 0 to ${max} dB, not ${db}`);
    await this.apply(db);
  }
}

/** Scales a cell's samples inside srsenb, by a command on its console. */
export class CellGain extends Attenuator {
  constructor(
    private readonly commands: Commands,
    private readonly cellId: number,
  ) {
    super();
  }

  getMaxAttenuation(): number {
    return 200;
  }

  protected apply(db: number): Promise<void> {
    return this.commands.give(`cell_gain ${this.cellId} ${-db}`);
  }
}

/** Channels of a Mini-Circuits programmable attenuator, over its HTTP interface. */
export class MiniCircuits extends Attenuator {
  constructor(
    context: Pick<Context, 'defer'>,
    private readonly addr: string,
    private readonly channels: readonly number[],
  ) {
    super();
    // The device keeps its setting, and the next test expects to hear the cell.
    context.defer(() => this.apply(0));
  }

  getMaxAttenuation(): number {
    return 95;
  }

  protected async apply(db: number): Promise<void> {
    const command = `:CHAN:${this.channels.join(':')}:SETATT:${db}`;
    const answer = await fetch(`http://${this.addr}/${command}`, { signal: AbortSignal.timeout(HTTP_TIMEOUT_MS) })
      .then((response) => response.text())
      .catch((error: unknown) => {
        const reason = messageOf(error instanceof Error ? (error.cause ?? error) : error);
        throw new CellrigError('device', `the attenuator at ${this.addr} does not answer: ${reason}`);
      });
    if (answer.trim() !== '1')
      throw new CellrigError(
        'device',
        `the attenuator at ${this.addr} answered ${command} with ${JSON.stringify(answer)}`,
      );
  }
}
