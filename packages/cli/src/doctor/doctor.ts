import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { messageOf, type ConfOf, type Driver, type Examination, type Finding, type Logger } from '@cellrig/core';
import type { Lab } from '@cellrig/core/internal';
import { examineHealth, openContext } from '@cellrig/runner/internal';
import { EXIT } from '../exit-status.js';
import { openLab, type LabFlags } from '../lab.js';
import { print, printJson } from '../output.js';
import { takeInventory } from './inventory.js';
import { archivesOf } from '../plugins.js';
import { examineAddresses, examineCapture, examineState } from './main-unit.js';
import { formatFindings } from './report.js';
import { examineRunNodes } from './run-nodes.js';
import { examineArchives, openTrialUntouched } from './trial.js';

export interface DoctorFlags extends LabFlags {
  readonly json?: boolean;
}

/** Seconds for all the checks of one plugin. */
const CHECK_TIMEOUT = 120;

export async function doctor(trialDir: string | undefined, flags: DoctorFlags): Promise<void> {
  const lab = await openLab(flags);
  await lab.registry.importAll();
  const scratch = await mkdtemp(join(tmpdir(), 'cellrig-doctor-'));
  const findings = await examine(lab, resolve(trialDir ?? lab.main.trialDir), scratch).finally(() =>
    rm(scratch, { recursive: true, force: true }),
  );
  if (flags.json) printJson(findings);
  else print(formatFindings(findings));
  if (findings.some(({ status }) => status === 'failure')) process.exitCode = EXIT.failed;
}

async function examine(lab: Lab, trialDir: string, scratch: string): Promise<Finding[]> {
  // The findings are the report. What the drivers log would only repeat them.
  const errors: string[] = [];
  const ignore = (): void => undefined;
  const log: Logger = { err: (...parts) => errors.push(parts.join(' ')), log: ignore, dbg: ignore, child: () => log };

  const { trial, finding: trialFinding } = await openTrialUntouched(trialDir, scratch, log);
  const context = openContext({ lab, log, dir: scratch, trial });
  for (const { tree } of [...lab.pool.entries.values(), lab.pool.aside].flat()) context.log.secrets.addFrom(tree);
  const { items, faults } = takeInventory(lab);
  const examination: Examination = {
    context,
    entries: <D extends Driver>(driver: D) =>
      items.filter((item) => item.driver === driver).map(({ conf }) => conf as ConfOf<D>),
  };

  const guarded = (subject: string, check: () => Promise<readonly Finding[]>): Promise<readonly Finding[]> =>
    context
      .until('its findings', check(), { timeout: CHECK_TIMEOUT })
      .catch((error: unknown) => [{ subject, status: 'failure', detail: messageOf(error) }]);
  // Before the rest, so that no device is asked by two checks at once.
  const health = await Promise.all(items.map((item) => examineHealth(item, { lab, log: context.log, dir: scratch })));
  const groups = await Promise.all([
    guarded('reservations', () => examineState(lab, log)),
    guarded('addresses', () => examineAddresses(items)),
    guarded('packet capture', () => examineCapture(context, errors)),
    guarded('trial', async () => [
      trialFinding,
      ...(trialFinding.status === 'ok' ? await examineArchives(context, await archivesOf(lab.registry)) : []),
    ]),
    guarded('run nodes', () => examineRunNodes(context, items)),
    ...lab.registry.plugins.flatMap(({ name, plugin }) =>
      (plugin.checks ?? []).map((load) =>
        guarded(`the checks of ${name}`, async () => (await load()).default(examination)),
      ),
    ),
  ]);
  await context.close();

  // Devices may share what their checks look at, such as a daemon.
  const distinct = new Map(health.flat().map((finding) => [JSON.stringify(finding), finding]));
  const mask = (text: string | undefined): string | undefined => text && context.log.secrets.mask(text);
  return [...faults, ...groups.flat(), ...distinct.values()].map(({ subject, status, detail, remedy }) => ({
    subject,
    status,
    detail: mask(detail),
    remedy: mask(remedy),
  }));
}
