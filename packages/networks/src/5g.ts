import type { Core5g, CoreSettings, Gnb, RegistrationOptions, Subscription, Ue5g } from '@cellrig/5g';
import type { TestEnv } from '@cellrig/runner';
import { assertNoLoss } from './ping.js';

export interface Network5g {
  readonly core: Core5g;
  readonly gnb: Gnb;
  readonly ue: Ue5g;
}

export interface Options5g {
  /** In place of what the lab's files say. The gNB follows the core. */
  readonly core?: CoreSettings;
  readonly subscription?: Subscription;
}

/** Starts a core and a gNB for one UE, which is a subscriber and still switched off. */
export async function start5gNetwork(tenv: TestEnv, options: Options5g = {}): Promise<Network5g> {
  const core = await tenv.core5g();
  const gnb = await tenv.gnb();
  const ue = await tenv.ue5g();

  core.configure(options.core ?? {});
  await core.subscriberAdd(ue, options.subscription);
  await core.start();
  await gnb.start(core);
  return { core, gnb, ue };
}

/** Switches the UE on, and resolves when its sessions carry packets. A refusal rejects at once, with its cause. */
export async function attach5g(tenv: TestEnv, gnb: Gnb, ue: Ue5g, options?: RegistrationOptions): Promise<void> {
  await ue.connect(gnb, options);
  await tenv.wait(`${ue.label()} is registered and has its sessions`, () => ue.isAttached(), { timeout: 60 });
}

/** Seconds that a ping may take beyond its own length. A path that is down should say so soon. */
const PING_SLACK = 2;
const PING_INTERVAL = 0.2;

/** Pings the core's end of the tunnel, from the session with the address `source`. Resolves to the mean in ms. */
export async function ping5g(
  ue: Ue5g,
  core: Core5g,
  { count = 5, source }: { readonly count?: number; readonly source?: string } = {},
): Promise<number> {
  const deadline = Math.ceil(count * PING_INTERVAL + PING_SLACK);
  const argv = ['ping', '-n', '-i', String(PING_INTERVAL), '-c', String(count), '-w', String(deadline)];
  argv.push(...(source === undefined ? [] : ['-I', source]), core.tunAddr());
  return assertNoLoss(await ue.runNetnsWait('ping', argv));
}
