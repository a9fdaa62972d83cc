import { text } from 'node:stream/consumers';
import { CellrigError, type Context, type PowerSupply } from '@cellrig/core';
import type { SispmConf } from './driver.js';

/** Seconds for one call of sispmctl, and for which a strip may be busy. */
const TIMEOUT = 5;
const NOT_FOUND = 127;

// sispmctl claims every strip to read its serial number, so any other run that switches an outlet is in the way.
const PASSING = /busy|in use|timed out/i;

const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/not permitted|permission|no access/i, 'Give this user its USB device with a udev rule for the vendor 04b4'],
  [/No GEMBIRD|No device with serial/, 'List the strips that are plugged in with: sispmctl -s'],
];

/** An outlet of a Gembird SIS-PM or an EnerGenie EG-PMS, switched by sispmctl. */
class SispmOutlet implements PowerSupply {
  readonly #name: string;

  constructor(
    private readonly context: Context,
    private readonly conf: SispmConf,
  ) {
    this.#name = `the power strip ${conf.device}`;
  }

  async isPowered(): Promise<boolean> {
    const state = await this.#sispmctl('-g');
    if (state !== '0' && state !== '1')
      throw new CellrigError('device', `sispmctl gives "${state}" as the state of ${this.#name}`);
    return state === '1';
  }

  async powerSet(on: boolean): Promise<void> {
    const change = `outlet ${this.conf.port} of ${this.#name} goes ${on ? 'on' : 'off'}`;
    this.context.log.log(change);
    await this.#sispmctl(on ? '-o' : '-f');
    await this.context.wait(change, async () => (await this.isPowered()) === on, { timeout: TIMEOUT, timestep: 0.1 });
  }

  async powerCycle(seconds = 0): Promise<void> {
    await this.powerSet(false);
    await this.context.sleep(seconds);
    await this.powerSet(true);
  }

  async #sispmctl(action: string): Promise<string> {
    const deadline = Date.now() + TIMEOUT * 1000;
    for (;;) {
      const { output, complaint } = await this.#call(['-q', '-n', '-D', this.conf.device, action, this.conf.port]);
      if (complaint === undefined) return output;
      if (!PASSING.test(complaint) || Date.now() > deadline) {
        const remedy = REMEDIES.find(([pattern]) => pattern.test(complaint))?.[1] ?? 'Check its USB cable';
        throw new CellrigError('device', `${this.#name} does not answer (${complaint}). ${remedy}`);
      }
      // At random, so that two runs do not keep colliding.
      await this.context.sleep(0.05 + Math.random() / 10);
    }
  }

  async #call(args: readonly string[]): Promise<{ output: string; complaint?: string }> {
    const child = await this.context.localHost.spawn({ argv: ['sispmctl', ...args] });
    const timer = setTimeout(() => child.kill('SIGKILL'), TIMEOUT * 1000);
    const [output, errors, { code, signal }] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      child.exited,
    ]);
    clearTimeout(timer);
    if (code === NOT_FOUND) throw new CellrigError('device', `${this.#name} needs the program sispmctl: install it`);
    if (code === 0) return { output: output.trim() };
    const said = errors
      .replace(/\s*Terminating\s*$/, '')
      .trim()
      .replaceAll('\n', '; ');
    return { output, complaint: signal === 'SIGKILL' ? `nothing within ${TIMEOUT} s` : said };
  }
}

export default (context: Context, conf: SispmConf): PowerSupply => new SispmOutlet(context, conf);
