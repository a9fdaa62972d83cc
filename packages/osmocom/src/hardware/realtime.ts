import type { Context, Host } from '@cellrig/core';
import { cfg, type Config } from '../config/config.js';

// Trying it is the only test that heeds limits, capabilities and cgroups alike. BusyBox may come without chrt.
const PROBE = 'if type chrt >/dev/null 2>&1; then chrt -r "$1" true; else [ "$(id -u)" = 0 ]; fi';

export const REALTIME_REMEDY = 'Raise the rtprio of the user in /etc/security/limits.conf';

export async function grantsRealtime(host: Host, priority: number): Promise<boolean> {
  const probe = await host.spawn({ argv: ['sh', '-c', PROBE, 'sh', `${priority}`] });
  probe.stdout.resume();
  probe.stderr.resume();
  return (await probe.exited).code === 0;
}

/**
 * The lines that give a program real-time priority. A radio needs it to keep up with its frames on a busy machine, but
 * a program that is refused it does not start, so a host that does not grant it gets no lines.
 */
export async function realtimeConfig(context: Context, host: Host, priority: number): Promise<Config | undefined> {
  if (await grantsRealtime(host, priority)) {
    return cfg`
      cpu-sched
       policy rr ${priority}
    `;
  }
  context.log.log(`${host.name} grants no real-time priority ${priority}. ${REALTIME_REMEDY}`);
  return undefined;
}
