import type { Failure, PaceResult, RunResult, SuiteResult } from '../report/results.js';

/** In the lab's seconds. Protocols give their peers a few seconds to answer, so from here on one may give up. */
const TOO_FAR_BEHIND = 2;
/** A test that looks for something not to happen may pass because the network was late, though not for a hiccup. */
const FAR_ENOUGH_TO_MISS = 10;

const lagged = ({ speed, lag }: PaceResult): string =>
  `the machine cannot keep up with speed ${speed}: the network fell up to ${lag.toFixed(1)} s behind its clock`;

/** A failure that the machine may have caused says so first. */
export function withLag(failure: Failure, pace: PaceResult | undefined): Failure {
  if (!pace || pace.lag < TOO_FAR_BEHIND) return failure;
  const advice = 'Run it at a lower speed before you take this for a fault of the network:';
  return { ...failure, message: `${lagged(pace)}\n${advice}\n${failure.message}` };
}

/** For a test that has passed. */
export function lagWarnings(pace: PaceResult | undefined): string[] {
  return pace && pace.lag >= FAR_ENOUGH_TO_MISS ? [lagged(pace)] : [];
}

/** `1.2 s; 12.0 s at speed 10, lag 0.1 s` */
export function describeDuration(seconds: number, pace: PaceResult | undefined): string {
  const fast = pace ? `; ${pace.seconds.toFixed(1)} s at speed ${pace.speed}, lag ${pace.lag.toFixed(1)} s` : '';
  return `${seconds.toFixed(1)} s${fast}`;
}

const inRealTime = ({ tests }: SuiteResult): number => tests.filter(({ details, pace }) => details && !pace).length;

/** The lowest that one of its tests ran at. */
export function speedOf(suite: SuiteResult, asked: number): number {
  return inRealTime(suite) > 0 ? 1 : asked;
}

/** Follows a run's duration. Empty without `--speed`. */
export function describeSpeed({ speed, suites }: RunResult): string {
  if (speed === undefined) return '';
  const slow = suites.reduce((sum, suite) => sum + inRealTime(suite), 0);
  return ` at speed ${speed}${slow > 0 ? ` (${slow} of them at speed 1)` : ''}`;
}
