import { writeFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { join, posix } from 'node:path';
import type { Context, Endpoint, Host, Process, Program } from '@cellrig/core';
import { vtyPrompts } from '../clients/vty.js';
import type { Config } from '../config/config.js';
import { applyEdits, type ConfigEdit } from '../config/edits.js';
import { programVersion, type Version } from './version.js';

/** Seconds. Generous, since a small board may first load firmware; a program that dies ends the wait at once. */
const START_TIMEOUT = 60;

export interface Launch extends Pick<Program, 'cwd' | 'env' | 'onExit' | 'stopSignal' | 'stopTimeout'> {
  /** The executable's name: `osmo-bsc`. */
  readonly program: string;
  /** The trial's archive that has it. Without one, it comes from the host's PATH. */
  readonly archive?: string;
  readonly host?: Host;
  /** The local directory for its config and its output. */
  readonly dir: string;
  readonly config: (version: Version) => Config;
  readonly edits?: readonly ConfigEdit[];
  /** The command line, given the config's path on the host. Default: `PROGRAM -c CONFIG`. */
  readonly argv?: (configFile: string, version: Version) => readonly string[] | Promise<readonly string[]>;
  /** A pcap filter for what to record on the main unit, from before the program starts. */
  readonly capture?: string;
  /** Where its VTY will prompt once it is ready. Without it, the launch does not wait. */
  readonly vty?: Endpoint;
  /** Called with the final config just before the launch, so that a listener misses no line of output. */
  readonly beforeLaunch?: (process: Process, config: string) => void;
}

export interface Launched {
  readonly process: Process;
  readonly version: Version;
  /** The config as the program read it, after all edits. */
  readonly config: string;
  /** Ends it without failing the test. Runs by itself when the test ends. */
  stop(): Promise<void>;
}

/** Writes an Osmocom program's config for the release at hand, starts the program, and waits until it is ready. */
export async function launchDaemon(context: Context, launch: Launch): Promise<Launched> {
  const { program: name, archive, host = context.localHost, dir, capture, vty } = launch;
  const { cwd, env, onExit, stopSignal, stopTimeout } = launch;

  const prepare = async (): Promise<
    Pick<Launched, 'version' | 'config'> & Pick<Program, 'argv' | 'sysroot' | 'cwd'>
  > => {
    const sysroot = archive === undefined ? undefined : await context.trial.sysroot(archive);
    const version = await programVersion(context, { program: name, archive, host, dir });
    const config = await applyEdits(name, launch.config(version).toString(), launch.edits ?? []);
    const workDir = await host.workDir(dir);
    const [localFile, file] = [join(dir, `${name}.cfg`), posix.join(workDir, `${name}.cfg`)];
    await writeFile(localFile, config);
    await host.upload(localFile, file);
    return {
      version,
      config,
      sysroot,
      cwd: cwd ?? workDir,
      argv: (await launch.argv?.(file, version)) ?? [name, '-c', file],
    };
  };
  const [{ version, config, ...command }] = await Promise.all([
    prepare(),
    capture !== undefined && context.capture({ dir, name, filter: capture }),
  ]);

  context.log.log(`starting ${name} ${version.toString()}${vty ? ` at ${vty.addr}` : ''}`);
  const process = context.process({ ...command, name, dir, host, env, onExit, stopSignal, stopTimeout });
  launch.beforeLaunch?.(process, config);
  await process.launch();
  const stop = async (): Promise<void> => {
    if (!process.isRunning()) return process.terminate();
    const ended = process.terminate();
    // libosmocore's main loop sees that it may end only at its next event, which can be a second away. This is one.
    const knock = vty && connect(vty.port, vty.addr).on('error', () => undefined);
    await ended.finally(() => knock?.destroy());
  };
  context.defer(stop);
  if (vty) {
    await context.wait(`${name} answers on its VTY at ${vty.addr}:${vty.port}`, () => vtyPrompts(vty), {
      timeout: START_TIMEOUT,
      realTime: true,
      explain: () => ['Its last lines:', ...process.lastLines()].join('\n  '),
    });
  }
  return { process, version, config, stop };
}
