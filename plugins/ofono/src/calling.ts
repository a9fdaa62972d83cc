import type { Call } from '@cellrig/core';
import type { Device } from './dbus/device.js';
import { OfonoError } from './dbus/ofono-error.js';

/** oFono learns the end of a call from AT modems by asking them twice a second. */
const RELEASE_SECONDS = 2;

/** Voice calls. A call's id is its object path. */
export class Calling {
  constructor(private readonly device: Device) {
    device.on('VoiceCall', 'DisconnectReason', ([reason], path) => device.log.log(`${path} ended: ${String(reason)}`));
  }

  list(): Call[] {
    this.device.assertPresent();
    return this.device.state
      .all('VoiceCall')
      .map(([id, { State, LineIdentification }]) => ({ id, state: State, number: LineIdentification }));
  }

  async dial(number: string): Promise<string> {
    const options = { detail: number, signature: 'ss', body: [number, 'default'] };
    return (await this.device.call('VoiceCallManager', 'Dial', options))[0] as string;
  }

  async putThrough(): Promise<void> {
    const isDialing = (): boolean => this.device.state.all('VoiceCall').some(([, { State }]) => State === 'dialing');
    await this.device.when('its call is put through', () => !isDialing());
  }

  async answer(path: string): Promise<void> {
    const state = this.device.state.get('VoiceCall', path)?.State ?? 'disconnected';
    if (state === 'incoming') await this.device.call('VoiceCall', 'Answer', { path });
    else if (state === 'waiting') await this.device.call('VoiceCallManager', 'HoldAndAnswer');
    else throw this.device.error(`cannot answer ${path}, which is ${state}`);
  }

  /** A call that the other side has just ended counts as hung up: tests hang up at both ends. */
  async hangUp(path: string): Promise<void> {
    const isOver = (): boolean => !this.device.state.get('VoiceCall', path);
    this.device.assertPresent();
    if (isOver()) return;
    try {
      await this.device.call('VoiceCall', 'Hangup', { path });
    } catch (error) {
      if (!(error instanceof OfonoError)) throw error;
      await this.device.when(`${path} ends`, isOver, { timeout: RELEASE_SECONDS }).catch(() => Promise.reject(error));
    }
  }

  /** oFono refuses to go offline while an emergency call lasts. */
  async hangUpAll(): Promise<void> {
    for (const { id } of this.list()) await this.hangUp(id);
    await this.device.when('all calls have ended', () => this.device.state.all('VoiceCall').length === 0);
  }

  async emergencyNumbers(): Promise<string[]> {
    await this.device.need('VoiceCallManager');
    // oFono lists them in the order of a hash table, and tests dial the first.
    const numbers = this.device.state.get('VoiceCallManager')?.EmergencyNumbers ?? [];
    return numbers.toSorted((a, b) => Number(b === '112') - Number(a === '112') || a.localeCompare(b));
  }
}
