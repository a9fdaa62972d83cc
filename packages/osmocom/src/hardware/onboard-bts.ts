import type { BtsConf, Context, Finding, Host } from '@cellrig/core';
import { OsmoBts, type OsmoBtsVariant } from '../bts/osmo-bts.js';
import { cfg, type Config } from '../config/config.js';
import { Checkup } from './checkup.js';
import { Outlets } from './outlets.js';
import { withoutRamp } from './power-ramp.js';
import { realtimeConfig } from './realtime.js';
import { sshHost, untilBooted } from './ssh-station.js';

type OnboardConf = BtsConf & { readonly addr: string };

/** A station with Linux and a DSP of its own. The trial's osmo-bts and PCU are deployed to it over SSH. */
export abstract class OnboardBts extends OsmoBts<OnboardConf> {
  #realtime: Config | undefined;

  /** The lines under the one PHY instance. */
  protected instanceConfig(): Config | undefined {
    return undefined;
  }

  protected override async host(): Promise<Host> {
    const { context, conf } = this;
    const isBooting = await new Outlets(context, this.label(), conf).cycle(this.numTrx());
    const host = await sshHost(context, this.label(), 'root', conf.addr);
    if (isBooting) await untilBooted(context, this.label(), host);
    this.#realtime = await realtimeConfig(context, host, 1);
    return host;
  }

  protected phyConfig(): Config {
    return cfg`
      ${this.#realtime}
      phy 0
       instance 0
        ${this.instanceConfig()}
    `;
  }

  protected override trxConfig(index: number): Config {
    return cfg`
      ${withoutRamp(this.cell(), index)}
      phy 0 instance 0
    `;
  }

  protected override async argv(configFile: string): Promise<readonly string[]> {
    return [...(await super.argv(configFile)), ...(this.conf.direct_pcu ? ['--pcu-direct'] : [])];
  }
}

/** The trial's programs for such a station, and its health: for a plugin whose driver has no `health` of its own. */
export async function examineOnboard(
  context: Context,
  conf: OnboardConf,
  variant: OsmoBtsVariant,
  inside: (checkup: Checkup, host: Host) => Promise<unknown>,
): Promise<Finding[]> {
  const checkup = new Checkup(context, conf);
  await checkup.programsOf(variant);
  return [...checkup.findings, ...(await onboardHealth(context, conf, variant, inside))];
}

/** The health check of every such station. `inside` adds the steps for one kind, once the login works. */
export async function onboardHealth(
  context: Context,
  conf: OnboardConf,
  variant: OsmoBtsVariant,
  inside: (checkup: Checkup, host: Host) => Promise<unknown>,
): Promise<Finding[]> {
  const checkup = new Checkup(context, conf);
  await checkup.outlets();
  const host = await sshHost(context, checkup.label, 'root', conf.addr);
  if (await checkup.login(host)) {
    const { program } = variant;
    const isEnabled = `if systemctl -q is-enabled "$1" 2>/dev/null; then echo "its own $1 would hold the DSP"; false; fi`;
    await checkup.step(`no ${program} service`, `On the station: systemctl disable --now ${program}`, () =>
      checkup.expectSuccess(host, ['sh', '-c', isEnabled, 'sh', program]),
    );
    await inside(checkup, host);
  }
  return checkup.findings;
}
