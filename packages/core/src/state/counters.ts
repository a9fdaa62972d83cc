import { CellrigError } from '../base/errors.js';

/** The counters that every lab has. A plugin may add others. */
export type CounterName = 'msisdn' | 'lac' | 'rac' | 'cellid' | 'bvci' | 'zmq_port';

/** How a counter counts: round a range, or by a function of its own. */
export type Counter =
  | {
      readonly lowest: number;
      readonly highest: number;
      /** What a new lab gets. Default: `lowest`. */
      readonly first?: number;
    }
  | {
      /** `last` is undefined on a new lab. `count` is how many numbers the caller needs. */
      after(last: string | undefined, count: number): string;
    };

/** Whether a stored text can be a counter's last value. Numbers of up to 15 digits are exact in JavaScript. */
export function isCounterValue(text: string): boolean {
  return /^\d{1,15}$/.test(text);
}

/** The value that follows `last`. */
export function successor(name: string, counter: Counter, last: string | undefined, count = 1): string {
  const value = 'after' in counter ? counter.after(last, count) : String(nextInRange(counter, last));
  if (isCounterValue(value)) return value;
  // Stored, it would stop every later run that draws from the counter.
  throw new CellrigError('state', `the counter ${name} gives "${value}", which is no number of up to 15 digits`);
}

function nextInRange({ lowest, highest, first = lowest }: Extract<Counter, { lowest: number }>, last?: string): number {
  if (last === undefined) return first;
  const value = Number(last) + 1;
  return value < lowest || value > highest ? lowest : value;
}
