import { messageOf, type ContextProtocol } from '@cellrig/core';
import type { Properties } from './dbus/api.js';
import type { Device } from './dbus/device.js';

/** TS 24.008 11.2.3: T3380 is 30 s, and a request is made five times. */
const ACTIVATION_SECONDS = 160;

export interface AccessPoint {
  readonly apn: string;
  readonly user: string;
  readonly password: string;
  readonly protocol: ContextProtocol;
}

/** GPRS attach and PDP contexts. A context's id is its object path. */
export class PacketData {
  constructor(private readonly device: Device) {}

  isAttached(): boolean {
    this.device.assertPresent();
    return this.device.state.get('ConnectionManager')?.Attached === true;
  }

  async attach(allowRoaming: boolean): Promise<void> {
    await this.device.need('ConnectionManager');
    // After a detach by the network `Powered` stays true, and only a change of it makes oFono attach again.
    if (this.device.state.get('ConnectionManager')?.Powered) await this.detach();
    await this.device.set('ConnectionManager', 'RoamingAllowed', allowRoaming);
    await this.device.set('ConnectionManager', 'Powered', true);
  }

  /** Also forgets all contexts, which oFono would keep on disk for ever. */
  async detach(): Promise<void> {
    const { device } = this;
    await device.call('ConnectionManager', 'DeactivateAll');
    await device.set('ConnectionManager', 'Powered', false);
    await device.set('ConnectionManager', 'RoamingAllowed', false);
    await device.call('ConnectionManager', 'ResetContexts');
    await device.when('the modem is detached from GPRS', () => !device.state.get('ConnectionManager')?.Attached);
  }

  async activate({ apn, user, password, protocol }: AccessPoint): Promise<string> {
    const { device } = this;
    const [path] = (await device.call('ConnectionManager', 'AddContext', { signature: 's', body: ['internet'] })) as [
      string,
    ];
    try {
      await device.set('ConnectionContext', 'AccessPointName', apn, { path });
      await device.set('ConnectionContext', 'Username', user, { path });
      await device.set('ConnectionContext', 'Password', password, { path });
      await device.set('ConnectionContext', 'Protocol', protocol, { path });
      await device.set('ConnectionContext', 'Active', true, { path, timeout: ACTIVATION_SECONDS });
    } catch (error) {
      if (device.state.get('ConnectionContext', path))
        await this.#remove(path).catch((failure: unknown) => device.log.dbg(messageOf(failure)));
      throw error;
    }
    device.log.log(`${path} is active on the APN ${apn}`);
    return path;
  }

  async deactivate(path: string): Promise<void> {
    if (this.#find(path).Active) await this.device.set('ConnectionContext', 'Active', false, { path });
    await this.#remove(path);
  }

  active(path: string): Properties['ConnectionContext'] {
    const found = this.#find(path);
    if (!found.Active) throw this.device.error(`the context ${path} is not active`);
    return found;
  }

  allActive(): [path: string, context: Properties['ConnectionContext']][] {
    this.device.assertPresent();
    return this.device.state.all('ConnectionContext').filter(([, { Active }]) => Active);
  }

  #find(path: string): Properties['ConnectionContext'] {
    this.device.assertPresent();
    const found = this.device.state.get('ConnectionContext', path);
    if (!found) throw this.device.error(`there is no context ${path}. Pass what activateContext() gave`);
    return found;
  }

  async #remove(path: string): Promise<void> {
    await this.device.call('ConnectionManager', 'RemoveContext', { signature: 'o', body: [path] });
  }
}
