import { CellrigError } from '@cellrig/core';
import type { Device } from './dbus/device.js';
import { tolerate } from './dbus/ofono-error.js';

/** oFono tries a message four times, with 30 s of pauses between them in all. */
const SUBMIT_SECONDS = 180;

/** Short messages and USSD. */
export class Messaging {
  /** A message's object is removed as soon as it has its final state. */
  readonly #outcomes = new Map<string, unknown>();

  constructor(
    private readonly device: Device,
    onMessage: (from: string, text: string) => void,
  ) {
    for (const member of ['IncomingMessage', 'ImmediateMessage'])
      device.on('MessageManager', member, ([text, info]) =>
        onMessage((info as { Sender: string }).Sender, text as string),
      );
    device.on('Message', 'PropertyChanged', ([property, value], path) => {
      if (property === 'State' && value !== 'pending') this.#outcomes.set(path, value);
    });
  }

  async send(number: string, text: string): Promise<void> {
    const { device } = this;
    if (/[\u{10000}-\u{10ffff}]/u.test(text))
      throw new CellrigError('unsupported', `${device.label}: oFono sends only UCS-2, which has no emoji or the like`);
    const options = { detail: number, signature: 'ss', body: [number, text] };
    const [path] = (await device.call('MessageManager', 'SendMessage', options)) as [string];
    await device.when(`the network takes the SMS to ${number}`, () => !device.state.get('Message', path), {
      timeout: SUBMIT_SECONDS,
      explain: () => `its registration is "${device.state.get('NetworkRegistration')?.Status ?? 'offline'}"`,
    });
    const outcome = this.#outcomes.get(path);
    this.#outcomes.delete(path);
    if (outcome === 'failed') throw new CellrigError('rejected', `${device.label}: the SMS to ${number} was refused`);
    if (outcome !== 'sent') throw device.error(`the SMS to ${number} was dropped before it could be sent`);
  }

  /** oFono keeps unsent messages on disk, and would send them into the next test's network. */
  async cancelUnsent(): Promise<void> {
    for (const [path] of this.device.state.all('Message'))
      await this.device
        .call('Message', 'Cancel', { path })
        .catch(tolerate('AccessDenied', 'UnknownObject', 'UnknownMethod'));
  }

  /** Starts a dialogue, or goes on with one in which the network has asked something. */
  async ussd(command: string): Promise<string> {
    const { device } = this;
    const options = { detail: command, signature: 's', body: [command] };
    if (device.state.get('SupplementaryServices')?.State === 'user-response')
      return (await device.call('SupplementaryServices', 'Respond', options))[0] as string;
    const [service, result] = await device.call('SupplementaryServices', 'Initiate', options);
    // oFono carries out the codes of TS 22.030, such as *#21#, itself, and returns a structure for them.
    return typeof result === 'string' ? result : `${String(service)} ${JSON.stringify(result)}`;
  }
}
