import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Context, Host, Sysroot } from '@cellrig/core';

/** The release of an Osmocom program, which decides the syntax of its config. */
export class Version {
  readonly #numbers: readonly number[] | undefined;
  readonly #text: string;

  /** Reads the output of `--version`: `OsmoBSC version 1.9.0`, or `1.9.0.29-b44c` for the 29th commit after it. */
  constructor(output: string) {
    this.#text = /^\S+ version (\S+)/m.exec(output)?.[1] ?? 'UNKNOWN';
    this.#numbers = /^\d+(\.\d+)+/.exec(this.#text)?.[0].split('.').map(Number);
  }

  /** A build that names no release comes from a checkout without tags, and counts as the newest. */
  atLeast(...release: readonly number[]): boolean {
    const numbers = this.#numbers;
    if (!numbers) return true;
    return (release.map((wanted, index) => (numbers[index] ?? 0) - wanted).find((gap) => gap !== 0) ?? 0) >= 0;
  }

  toString(): string {
    return this.#text;
  }
}

interface Question {
  readonly program: string;
  readonly archive?: string;
  readonly host?: Host;
  /** The directory whose `version/` receives the answer. Default: a new one. */
  readonly dir?: string;
}

/** An unpacked archive never changes, so the tests of a run ask each program once. */
const knownVersions = new WeakMap<Sysroot, Map<string, Version>>();

/** Asks a program for its version, on the host that it is built for. */
export async function programVersion(context: Context, question: Question): Promise<Version> {
  const { program, archive } = question;
  if (archive === undefined) return ask(context, question);
  const sysroot = await context.trial.sysroot(archive);
  const known = knownVersions.get(sysroot) ?? new Map<string, Version>();
  knownVersions.set(sysroot, known);
  // A question that is still open is shared within one test only, since it ends with that test.
  const key = `osmocom version of ${program} in ${sysroot.dir}`;
  const version = known.get(program) ?? (await context.shared(key, () => ask(context, question, sysroot)));
  known.set(program, version);
  return version;
}

async function ask(context: Context, { program, host, dir }: Question, sysroot?: Sysroot): Promise<Version> {
  const output = dir === undefined ? context.directory(`${program}_version`) : join(dir, 'version');
  await mkdir(output, { recursive: true });
  const asked = await context.run({
    name: `${program} --version`,
    argv: [program, '--version'],
    host,
    sysroot,
    dir: output,
    realTime: true,
  });
  return new Version(`${asked.getStdout()}\n${asked.getStderr()}`);
}
