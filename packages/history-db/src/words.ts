import type { Change, Difference, Failing, Failures, Finding, Occasion } from './analysis/findings.js';
import type { TestName } from './model.js';

const SHORT_HASH = 10;

/** A finding for people, without the names of its tests. */
export interface Description {
  readonly label: string;
  readonly summary: string;
  readonly details: readonly string[];
}

export function describe(finding: Finding): Description {
  switch (finding.kind) {
    case 'regression':
    case 'failure':
      return describeFailing(finding);
    case 'flaky': {
      const details = finding.passedOnRetry > 0 ? [`Passes on a retry: ${finding.passedOnRetry}`] : [];
      return { label: 'Flaky', summary: `failed ${share(finding)} times, on and off`, details };
    }
    case 'device':
      return {
        label: 'Bad device',
        summary: `${finding.devices.join(' or ')}, since ${when(finding.since)}`,
        details: [`Tests failed ${share(finding.with)} times with it, and ${share(finding.without)} without.`],
      };
    case 'shift': {
      const { kpi, before, after, noise, since, results } = finding;
      const percent = before === 0 ? '' : ` (${signed((100 * (after - before)) / Math.abs(before))}%)`;
      return {
        label: 'KPI shift',
        summary: `${kpi} went from ${figure(before)} to ${figure(after)}${percent} in ${when(since)}`,
        details: [
          `Its usual noise is ${figure(noise)}. It has stayed there for ${results} results.`,
          ...changed(finding),
        ],
      };
    }
  }
}

function describeFailing(failing: Failing): Description {
  const { kind, isNew, lastPass, firstFailure, changes = [], changesSince = [] } = failing;
  const since = `has failed in every run since ${when(firstFailure)}`;
  if (!lastPass) return { label: 'Never passed', summary: since, details: [] };
  const later = changesSince.filter(
    ({ project, to }) => !changes.some((one) => one.project === project && one.to === to),
  );
  return {
    label: kind === 'regression' ? 'Regression' : isNew ? 'New failure' : 'Still failing',
    summary: isNew ? `failed in ${when(firstFailure)}` : since,
    details: [
      `It last passed in ${when(lastPass)}.`,
      ...changed(failing),
      ...(later.length > 0
        ? [`Changed after it began to fail: ${later.map(({ project }) => project).join(', ')}`]
        : []),
    ],
  };
}

function changed({ changes, newDevices }: Difference): string[] {
  const projects = changes?.map(describeChange).join(', ');
  return [
    projects === undefined ? 'The trials have no git hashes to compare.' : `Changed: ${projects || 'no project'}`,
    ...(newDevices.length > 0 ? [`Other equipment: ${newDevices.join(', ')}`] : []),
  ];
}

function describeChange({ project, from, to }: Change): string {
  if (from === undefined || to === undefined) return `${project} (${from === undefined ? 'added' : 'removed'})`;
  const length = from.slice(0, SHORT_HASH) === to.slice(0, SHORT_HASH) ? Infinity : SHORT_HASH;
  return `${project} ${from.slice(0, length)}..${to.slice(0, length)}`;
}

export const nameOf = ({ combination, test }: TestName): string => `${combination} ${test}`;

/** Three digits, or all of a number that has more before its point. */
export const figure = (value: number): string =>
  String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));

const signed = (value: number): string => `${value > 0 ? '+' : ''}${value.toFixed(0)}`;
const share = ({ failed, of }: Failures): string => `${failed} of ${of}`;
const when = ({ trial, time }: Occasion): string => `${trial} (${time.slice(0, 16).replace('T', ' ')} UTC)`;
