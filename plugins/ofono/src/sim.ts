import type { Properties } from './dbus/api.js';
import type { Device } from './dbus/device.js';

/** PIN2 and PUK2 guard single files, and leave the SIM usable. */
const UNLOCKED = new Set([undefined, 'none', 'pin2', 'puk2']);

/** Reads the IMSI of a powered modem. It comes some time after the SimManager does. */
export async function readImsi(device: Device): Promise<string> {
  const sim = (): Properties['SimManager'] | undefined => device.state.get('SimManager');
  await device.need('SimManager');
  await device.when('the SIM tells its IMSI', () => !!sim()?.SubscriberIdentity || !UNLOCKED.has(sim()?.PinRequired), {
    explain: () => (sim()?.Present ? undefined : 'the modem sees no SIM'),
  });
  const { SubscriberIdentity, PinRequired = 'PIN' } = sim() ?? {};
  if (!SubscriberIdentity) throw device.error(`the SIM asks for its ${PinRequired.toUpperCase()}. Turn that lock off`);
  return SubscriberIdentity;
}
