import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, powerSupply, type BtsConf, type Context, type Finding, type Host } from '@cellrig/core';
import type { OsmoBtsVariant } from '../bts/osmo-bts.js';
import { outletsOf } from './outlets.js';
import { grantsRealtime, REALTIME_REMEDY } from './realtime.js';

type Status = Exclude<Finding['status'], 'ok'>;

/** Gathers what `cellrig doctor` finds on one station. No step changes anything. */
export class Checkup {
  readonly findings: Finding[] = [];
  readonly label: string;
  #isSwitchedOff = false;

  constructor(
    private readonly context: Context,
    private readonly conf: BtsConf,
  ) {
    this.label = conf.label ?? conf.type;
  }

  /** Resolves to whether the probe went through. What it returns or throws is the finding's detail. */
  async step(what: string, remedy: string, probe: () => unknown, status: Status = 'failure'): Promise<boolean> {
    const subject = `bts ${this.label}: ${what}`;
    try {
      const detail = await probe();
      this.findings.push({ subject, status: 'ok', ...(typeof detail === 'string' && { detail }) });
      return true;
    } catch (error) {
      this.findings.push({ subject, status, detail: messageOf(error), remedy });
      return false;
    }
  }

  /** Runs a command, and throws its last lines unless it succeeds. */
  async expectSuccess(host: Host, argv: readonly string[]): Promise<void> {
    const process = this.context.process({ name: 'probe', argv, host });
    const { code, cause } = await process.launchSync(false);
    if (code !== 0) throw new Error(cause ?? (process.lastLines().join('; ') || `${argv.join(' ')} fails`));
  }

  async outlets(): Promise<void> {
    for (const outlet of outletsOf(this.conf)) {
      await this.step(
        `outlet ${outlet.port} of ${outlet.device}`,
        'Mend the strip, or correct power_supply',
        async () => {
          const isOn = await (await this.context.create(powerSupply, outlet)).isPowered();
          this.#isSwitchedOff ||= !isOn;
          return isOn ? 'on' : 'off';
        },
      );
    }
  }

  async program(program: string, archive: string, status?: Status): Promise<void> {
    const remedy = `Add an archive ${archive}.tgz with bin/${program}: cellrig trial pack --help`;
    const probe = async (): Promise<void> => {
      const { dir } = await this.context.trial.sysroot(archive);
      if (!existsSync(join(dir, 'bin', program))) throw new Error(`the archive ${archive} has no bin/${program}`);
    };
    await this.step(`${program} in the trial`, remedy, probe, status);
  }

  /** Only suites with packet data need the PCU. */
  async programsOf({ program, archive, pcuArchive = 'osmo-pcu' }: OsmoBtsVariant): Promise<void> {
    await this.program(program, archive);
    await this.program('osmo-pcu', pcuArchive, 'warning');
  }

  async localAddress(addr: string): Promise<void> {
    await this.step(
      `${addr} is local`,
      `Add it to the main unit: ip address add ${addr}/PREFIX dev INTERFACE`,
      async () => {
        const socket = createSocket('udp4').bind(0, addr);
        await once(socket, 'listening').finally(() => socket.close());
      },
    );
  }

  /** Resolves to whether commands can be run there. A station rests without power, so ask `outlets` first. */
  async login(host: Host): Promise<boolean> {
    if (this.#isSwitchedOff) {
      const subject = `bts ${this.label}: SSH login`;
      const remedy = 'Switch its outlet on to have it examined';
      this.findings.push({ subject, status: 'warning', detail: 'not tried, since the station has no power', remedy });
      return false;
    }
    const remedy = `Make this work without a question: ssh ${host.name} true`;
    return this.step('SSH login', remedy, () => this.expectSuccess(host, ['true']));
  }

  async realtime(host: Host, priority: number): Promise<void> {
    const probe = async (): Promise<void> => {
      if (!(await grantsRealtime(host, priority))) throw new Error('without it, a busy machine loses radio frames');
    };
    await this.step(`real-time priority ${priority} on ${host.name}`, REALTIME_REMEDY, probe, 'warning');
  }
}
