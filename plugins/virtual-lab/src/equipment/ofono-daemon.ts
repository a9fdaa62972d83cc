import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Context, Process } from '@cellrig/core';

/** Only its owner may connect, which is the default. The socket is removed when the bus ends. */
const BUS_CONFIG = `<busconfig>
  <listen>unix:dir=/tmp</listen>
  <auth>EXTERNAL</auth>
  <policy context="default">
    <allow own="*"/>
    <allow send_destination="*"/>
    <allow receive_sender="*"/>
  </policy>
</busconfig>
`;

// ofonod keeps settings and unsent messages in /var/lib/ofono, and has no option for another place. It works without:
// in a mount namespace it finds the directory empty, or cannot make it.
const WITHOUT_STORAGE = `
if [ -d /var/lib/ofono ]; then mount -t tmpfs -o ro none /var/lib/ofono
else mount --rbind /var/lib /var/lib; mount -o remount,bind,ro /var/lib
fi`;

export interface OfonoDaemon {
  readonly busAddress: string;
  readonly bus: Process;
  readonly ofonod: Process;
}

/** How an ofonod comes by its modems. */
export interface Discovery {
  /** It loads no others but its AT driver: some would take hold of the machine's real modems. */
  readonly plugins: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  /** For its working directory, by name. */
  readonly files?: Readonly<Record<string, string>>;
  /** A shell script that runs in its mount namespace first. */
  readonly mounts?: string;
}

/** `ports` has a TCP port on 127.0.0.1 for each modem, by name: `/NAME` is then a modem that takes AT commands there. */
export function startOfono(
  context: Context,
  name: string,
  ports: Readonly<Record<string, number>>,
): Promise<OfonoDaemon> {
  const groups = Object.entries(ports).map(([modem, port]) => `[${modem}]\nAddress=127.0.0.1\nPort=${port}\n`);
  return launchOfono(context, name, {
    plugins: ['phonesim'],
    env: { OFONO_PHONESIM_CONFIG: 'phonesim.conf' },
    files: { 'phonesim.conf': groups.join('\n') },
  });
}

/** Starts the trial's ofonod on a bus of its own, for as long as the test lasts. */
export async function launchOfono(context: Context, name: string, discovery: Discovery): Promise<OfonoDaemon> {
  const { plugins, env, files = {}, mounts = '' } = discovery;
  const busDir = context.directory(`dbus-daemon_${name}`);
  writeFileSync(join(busDir, 'bus.conf'), BUS_CONFIG);
  const bus = await context.launch({
    name: `dbus-daemon_${name}`,
    dir: busDir,
    argv: ['dbus-daemon', '--config-file=bus.conf', '--nofork', '--nosyslog', '--print-address'],
    realTime: true,
  });
  const [[busAddress], sysroot] = await Promise.all([bus.waitForOutput(/^unix:.*/), context.trial.sysroot('ofono')]);

  const dir = context.directory(`ofonod_${name}`);
  for (const [file, text] of Object.entries(files)) writeFileSync(join(dir, file), text);
  // The bus knows a client by its real user, so a new user namespace must not turn that into root.
  const unshare = process.geteuid?.() === 0 ? ['--mount'] : ['--mount', '--map-current-user', '--keep-caps'];
  const program = ['env', `LD_LIBRARY_PATH=${join(sysroot.dir, 'lib')}`, join(sysroot.dir, 'bin', 'ofonod')];
  const script = [WITHOUT_STORAGE, mounts, 'exec "$@"'].join('\n');
  const ofonod = await context.launch({
    name: `ofonod_${name}`,
    dir,
    argv: [
      'unshare',
      ...unshare,
      'sh',
      '-ec',
      script,
      'sh',
      ...program,
      '--nodetach',
      `--plugin=atmodem,${plugins.join()}`,
    ],
    env: { ...env, DBUS_SYSTEM_BUS_ADDRESS: busAddress },
  });
  return { busAddress, bus, ofonod };
}
