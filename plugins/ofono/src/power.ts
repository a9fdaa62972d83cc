import type { Context } from '@cellrig/core';
import type { Device } from './dbus/device.js';
import { tolerate } from './dbus/ofono-error.js';

/** A modem's two switches: `Powered` for the device and `Online` for its radio. */
export class Power {
  #mustStayOn = false;

  constructor(
    context: Context,
    private readonly device: Device,
  ) {
    device.on('Modem', 'PropertyChanged', ([property, value]) => {
      if (property === 'Powered' && value === false && this.#mustStayOn)
        context.fail(device.error('the modem went off by itself. It has crashed, or another program has switched it'));
    });
  }

  get isPowered(): boolean {
    return this.device.state.get('Modem')?.Powered === true;
  }

  get isOnline(): boolean {
    return this.device.state.get('Modem')?.Online === true;
  }

  async setPowered(powered: boolean): Promise<void> {
    const { device } = this;
    if (device.state.get('Modem')?.Lockdown && powered !== this.isPowered)
      throw device.error('another program holds the modem in lockdown');
    this.#mustStayOn &&= powered;
    await device.set('Modem', 'Powered', powered);
    // Until the list is empty, oFono is still taking the modem's services down.
    const isDone = (): boolean => powered || device.state.get('Modem')?.Interfaces.length === 0;
    await device.when(`the modem is ${powered ? 'on' : 'off'}`, () => this.isPowered === powered && isDone());
    this.#mustStayOn = powered;
  }

  async setOnline(online: boolean): Promise<void> {
    await this.device.set('Modem', 'Online', online);
    await this.device.when(`the modem is ${online ? 'online' : 'offline'}`, () => this.isOnline === online);
  }

  /** Goes offline first, as some drivers' `Powered = false` only closes the port and leaves the radio registered. */
  async switchOff(): Promise<void> {
    try {
      // A driver that has no flight mode is online whenever it is powered. A modem that has just gone off by itself
      // still counts as online until the next signal, and oFono answers NotAvailable for it.
      if (this.isOnline) await this.setOnline(false).catch(tolerate('NotImplemented', 'NotAvailable'));
    } finally {
      await this.setPowered(false);
    }
  }
}
