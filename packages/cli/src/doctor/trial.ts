import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import {
  CellrigError,
  messageOf,
  type ArchiveDefinition,
  type Context,
  type Finding,
  type Logger,
  type Trial,
} from '@cellrig/core';
import { openTrial } from '@cellrig/runner/internal';
import { findingOf } from './finding.js';

/** The trial, with its archives unpacking into `scratch`. One that cannot be opened counts as empty. */
export async function openTrialUntouched(
  dir: string,
  scratch: string,
  log: Logger,
): Promise<{ trial: Trial; finding: Finding }> {
  const subject = `trial ${dir}`;
  try {
    const original = await openTrial(dir, log);
    const links = join(scratch, 'trial');
    mkdirSync(links);
    for (const name of readdirSync(dir)) if (name !== 'inst') symlinkSync(join(dir, name), join(links, name));
    // What a run has unpacked serves as it is. If it is out of date, only the link is replaced.
    const inst = join(dir, 'inst');
    mkdirSync(join(links, 'inst'));
    for (const name of existsSync(inst) ? readdirSync(inst) : [])
      if (existsSync(join(inst, name, 'bin'))) symlinkSync(join(inst, name), join(links, 'inst', name));
    let copy: Promise<Trial> | undefined;
    const trial: Trial = {
      dir,
      has: (name, runLabel) => original.has(name, runLabel),
      // The original says best what it lacks.
      sysroot: async (name, runLabel) =>
        (original.has(name, runLabel) ? await (copy ??= openTrial(links, log)) : original).sysroot(name, runLabel),
    };
    return { trial, finding: { subject, status: 'ok', detail: 'its checksums hold' } };
  } catch (error) {
    const sysroot = (): Promise<never> => Promise.reject(new CellrigError('not-found', 'there is no usable trial'));
    const remedy = 'Name the directory of a trial, or make one: cellrig trial --help';
    return {
      trial: { dir, has: () => false, sysroot },
      finding: { subject, status: 'failure', detail: messageOf(error), remedy },
    };
  }
}

/** Which archives a run needs depends on its suites, so one that is missing is only a warning here. */
export async function examineArchives(context: Context, archives: readonly ArchiveDefinition[]): Promise<Finding[]> {
  // Those that Debian lacks are laid out as their makers like, and most labs have none of them.
  const names = [...new Set(archives.flatMap(({ name, installed }) => (installed ? [] : name)))].sort();
  const missing = names.filter((name) => !context.trial.has(name));
  const findings = await Promise.all(
    names.filter((name) => !missing.includes(name)).map((name) => examineArchive(context, name)),
  );
  if (missing.length === 0) return findings;
  const detail = `it has none of ${missing.join(', ')}`;
  const remedy = 'Add those that your suites use: cellrig trial --help';
  return [...findings, { subject: 'trial: other archives', status: 'warning', detail, remedy }];
}

function examineArchive(context: Context, name: string): Promise<Finding> {
  const remedy = 'Pack the programs into bin/, and the libraries that this machine lacks into lib/';
  return findingOf(`trial: archive ${name}`, remedy, async () => {
    const { dir } = await context.trial.sysroot(name);
    const programs = existsSync(join(dir, 'bin')) ? readdirSync(join(dir, 'bin')) : [];
    if (programs.length === 0) throw new Error('it has nothing in bin/');
    const argv = ['ldd', ...programs.map((program) => join(dir, 'bin', program))];
    const ldd = context.process({ name: 'ldd', argv, env: { LD_LIBRARY_PATH: join(dir, 'lib'), LC_ALL: 'C' } });
    // Its status says nothing: it fails for a script too.
    await ldd.launchSync(false);
    const lacking = new Set(ldd.getStdout().match(/\S+(?= => not found)/g));
    if (lacking.size > 0) throw new Error(`its programs cannot load ${[...lacking].join(', ')}`);
  });
}
