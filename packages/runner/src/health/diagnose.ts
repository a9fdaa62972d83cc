import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Finding } from '@cellrig/core';
import { labelOf, resolveSettings, type Mapping } from '@cellrig/core/internal';
import { Log } from '../log/log.js';
import { examineHealth, examineLogin, runNodeOf, withoutTrial, type Patient, type Surroundings } from './examine.js';

/**
 * Why a device fails its checks, or undefined if it passes or has none. They get the entry as resources.conf has it, so
 * a scenario has no more say than a build. Rejects if they were cut short.
 */
export async function diagnose(
  className: string,
  entry: Mapping,
  surroundings: Omit<Surroundings, 'dir'>,
): Promise<string | undefined> {
  const { lab, signal } = surroundings;
  const settings = await lab.registry.settle(() => resolveSettings(lab, lab.registry.resourceClass(className), entry));
  const patient: Patient = { className, label: labelOf(entry), ...settings };
  const node = runNodeOf(patient);
  const isRemote = node?.run_type === 'ssh';
  if (!patient.driver?.health && !isRemote) return undefined;

  const name = `${className} ${patient.label}`;
  const loud = Log.over(surroundings.log);
  loud.secrets.addFrom(entry);
  const log = new Log([({ text }) => loud.dbg(`checking ${name}: ${text}`)], loud.secrets);
  const dir = await mkdtemp(join(tmpdir(), 'cellrig-health-'));
  const place = { ...surroundings, log, dir };
  const findings = await Promise.all([
    examineHealth(patient, place),
    isRemote ? withoutTrial(name, place, async (context) => [await examineLogin(context, name, node)]) : [],
  ]).finally(() => rm(dir, { recursive: true, force: true }));
  signal?.throwIfAborted();

  const failure = findings.flat().find(({ status }) => status === 'failure');
  return failure && log.secrets.mask(causeIn(failure, name));
}

/** Without the device's name, which stands beside a cause wherever that is shown. */
function causeIn({ subject, detail = 'it fails' }: Finding, name: string): string {
  if (subject === `${name}: health`) return detail;
  return `${subject.startsWith(`${name}: `) ? subject.slice(name.length + 2) : subject}: ${detail}`;
}
