/** A clock that showed the real time at `epoch`, in milliseconds since 1970, and has run `speed` times faster since. */
export interface Pace {
  readonly speed: number;
  readonly epoch: number;
}

/** A plugin may have brought a copy of this package, and all copies must tell one time. */
const shared = globalThis as Record<symbol, Pace | undefined>;
const PACE = Symbol.for('cellrig.pace');

const speedNow = (): number => shared[PACE]?.speed ?? 1;

/** Node rounds a delay down to a millisecond, which is long on a fast clock. */
const realDelay = (ms: number): number => (speedNow() === 1 ? ms : Math.ceil(ms / speedNow()));

/** What such a clock shows at a real time. */
export function timeAt({ speed, epoch }: Pace, realTime: number): number {
  return epoch + (realTime - epoch) * speed;
}

function monotonic(): number {
  const [pace, realTime] = [shared[PACE], performance.timeOrigin + performance.now()];
  return pace ? timeAt(pace, realTime) : realTime;
}

/** Undefined is real time. Only between tests: a timer that is running keeps the pace that it was set at. */
export function setPace(pace: Pace | undefined): void {
  shared[PACE] = pace;
}

/**
 * The time of the network under test: real time, except under `cellrig demo --speed`. It is for the protocol timers
 * and measurements of a driver that declares `followsClock`. Node's own clocks and timers always keep real time.
 */
export const labClock = {
  get speed(): number {
    return speedNow();
  },
  /** Like `Date.now()`. */
  now: (): number => (shared[PACE] ? Math.round(monotonic()) : Date.now()),
  /** Like `performance.timeOrigin + performance.now()`: milliseconds that never step within a test. */
  monotonic,
  setTimeout: (callback: () => void, ms: number): NodeJS.Timeout => setTimeout(callback, realDelay(ms)),
  setInterval: (callback: () => void, ms: number): NodeJS.Timeout => setInterval(callback, realDelay(ms)),
};
