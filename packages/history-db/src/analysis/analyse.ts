import type { Result, Timeline } from '../model.js';
import { backgroundOf, type Background } from './background.js';
import { accounts, suspectOfTest, type Suspect } from './devices.js';
import { failuresOf, occasionOf, type BadDevice, type Failing, type Failures, type Finding } from './findings.js';
import { flakinessOf } from './flakiness.js';
import { attemptsOf, failed, groupBy } from './results.js';
import { shiftsOf } from './shifts.js';
import { failingOf } from './streaks.js';

const ORDER: readonly Finding['kind'][] = ['regression', 'device', 'flaky', 'shift'];

export interface Analysis {
  /** What chance does not explain. */
  readonly findings: readonly Finding[];
  /** The tests that failed when they last ran, and that no finding accounts for. */
  readonly failures: readonly Failing[];
}

export interface Judgement {
  readonly findings: readonly Finding[];
  /** Set if it failed when it last ran, whatever the reason. */
  readonly failing?: Failing;
  /** A finding accounts for that. */
  readonly explained: boolean;
}

/** `wanted` narrows what is told. The lab's devices and bad nights are still judged from all tests. */
export function analyse(timelines: readonly Timeline[], wanted: (test: Timeline) => boolean = () => true): Analysis {
  const background = backgroundOf(timelines);
  const judgements = timelines.filter(wanted).map((timeline) => judge(timeline, background));
  const findings = merged(judgements.flatMap((judgement) => judgement.findings));
  const failures = merged(judgements.flatMap(({ failing, explained }) => (failing && !explained ? failing : [])));
  return {
    findings: findings.sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind)),
    failures: failures.sort((a, b) => b.firstFailure.time.localeCompare(a.firstFailure.time)),
  };
}

/** Each failure has one explanation. A device comes first, then a regression, and flakiness is what is left. */
export function judge(timeline: Timeline, { suspects: ofLab, brokenRounds }: Background): Judgement {
  const shifts = shiftsOf(timeline);
  if (!timeline.results.some(failed)) return { findings: shifts, explained: false };

  const attempts = attemptsOf(timeline);
  const without = (suspects: readonly Suspect[]): Result[] =>
    attempts.filter((result) => !suspects.some((suspect) => accounts(suspect, result)));
  const unexplained = without(ofLab);
  const own = suspectOfTest(unexplained);
  const suspects = own ? [...ofLab, own] : ofLab;
  const tests = [{ combination: timeline.combination, test: timeline.test }];

  const flakiness = flakinessOf(own ? without(suspects) : unexplained, brokenRounds);
  const failing = failingOf(timeline, { suspects, brokenRounds }, flakiness !== undefined);
  if (failing?.kind === 'regression') return { findings: [failing, ...shifts], failing, explained: true };
  if (flakiness) return { findings: [{ kind: 'flaky', tests, ...flakiness }, ...shifts], failing, explained: true };

  const failures = attempts.filter(failed);
  const guilty = suspects.filter((one) => one.until === undefined && failures.some((result) => accounts(one, result)));
  const latest = failures.at(-1);
  return {
    findings: [...guilty.map((suspect) => ({ ...badDevice(suspect), tests })), ...shifts],
    failing,
    explained: guilty.some((suspect) => latest && accounts(suspect, latest)),
  };
}

function badDevice(suspect: Suspect): Omit<BadDevice, 'tests'> {
  const { devices, since } = suspect;
  const counts = { with: failuresOf(suspect.with), without: failuresOf(suspect.without) };
  return { kind: 'device', devices, since: occasionOf(since), ...counts };
}

/** Tests that broke with one build, or on one device, make one finding. */
function merged<F extends Finding>(findings: readonly F[]): F[] {
  return [...groupBy(findings, subjectOf).values()].map((group) => ({
    ...group[0],
    tests: group.flatMap(({ tests }) => tests),
    ...(group[0].kind === 'device' && totalsOf(group as BadDevice[])),
  }));
}

function subjectOf(finding: Finding): unknown {
  if (finding.kind === 'device') return finding.devices.join('\n');
  if (finding.kind === 'flaky' || finding.kind === 'shift') return finding;
  const { kind, runs, lastPass, firstFailure, changes, newDevices } = finding;
  const trials = [lastPass, firstFailure].map((occasion) => [occasion?.trial, occasion?.time.slice(0, 10)]);
  return JSON.stringify([kind, runs, trials, changes, newDevices]);
}

/** Tests that share the lab's suspect repeat its counts. Those that found the device by themselves add theirs. */
function totalsOf(group: readonly BadDevice[]): Partial<BadDevice> {
  const distinct = [...groupBy(group, ({ tests, ...rest }) => JSON.stringify(rest)).values()].map(([first]) => first);
  const total = (side: 'with' | 'without'): Failures =>
    distinct.map((finding) => finding[side]).reduce((a, b) => ({ failed: a.failed + b.failed, of: a.of + b.of }));
  const [since] = distinct.map((finding) => finding.since).sort((a, b) => a.time.localeCompare(b.time));
  return { since, with: total('with'), without: total('without') };
}
