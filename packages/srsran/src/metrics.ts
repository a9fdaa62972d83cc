import { CellrigError, type Kpis } from '@cellrig/core';

type Row = Readonly<Record<string, number>>;
type Operation = (series: readonly number[], window: number) => number[];

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const mean = (values: readonly number[]): number => sum(values) / values.length;
const highest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b));
const lowest = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b));
const isRate = (metric: string): boolean => metric.includes('brate');

function rollingMeans(series: readonly number[], window: number): number[] {
  return series.slice(window - 1).map((_, first) => mean(series.slice(first, first + window)));
}

/** Each gives its result in a list of one, or an empty list when the series is too short. */
const OPERATIONS = new Map<string, Operation>([
  ['avg', (series) => reduced(series, mean)],
  ['sum', (series) => reduced(series, sum)],
  ['max_rolling_avg', (series, window) => reduced(rollingMeans(series, window), highest)],
  // The periods before the first traffic would make every minimum 0.
  ['min_rolling_avg', (series, window) => reduced(rollingMeans(fromFirstTraffic(series), window), lowest)],
]);

const CRITERIA = new Map([
  ['gt', { holds: (a: number, b: number) => a > b, sign: '>', opposite: '<=' }],
  ['lt', { holds: (a: number, b: number) => a < b, sign: '<', opposite: '>=' }],
  ['eq', { holds: (a: number, b: number) => a === b, sign: '==', opposite: '!=' }],
]);

function reduced(values: readonly number[], reduce: (values: readonly number[]) => number): number[] {
  return values.length > 0 ? [reduce(values)] : [];
}

function fromFirstTraffic(series: readonly number[]): readonly number[] {
  return series.slice(Math.max(0, series.findIndex(Boolean)));
}

function choose<T>(what: string, name: string, choices: ReadonlyMap<string, T>): T {
  const chosen = choices.get(name);
  if (chosen === undefined) throw unknown(what, name, [...choices.keys()]);
  return chosen;
}

function unknown(what: string, name: string, known: readonly string[]): CellrigError {
  return new CellrigError('invalid', `no ${what} "${name}"; there are: ${known.join(', ')}`);
}

/** The CSV metrics of srsenb or srsue: a row per period, and in srsue's per carrier too. */
export class Metrics {
  readonly #columns: readonly string[];
  readonly #periods: readonly (readonly Row[])[];

  constructor(csv: string) {
    // What follows the last line break is a row that the program is still writing.
    const [header, ...lines] = csv
      .split('\n')
      .slice(0, -1)
      .filter((line) => !line.startsWith('#'));
    const columns = (this.#columns = header?.split(';') ?? []);
    const periods: Row[][] = [];
    for (const line of lines) {
      const cells = line.split(';');
      const row = Object.fromEntries(columns.map((column, index) => [column, parseFloat(cells[index] ?? '')]));
      if (row.cc) periods.at(-1)?.push(row);
      else periods.push([row]);
    }
    this.#periods = periods;
  }

  /** A value per period. `a+b` adds columns. Rates are summed over the carriers; all else is the primary carrier's. */
  series(metric: string): number[] {
    const columns = metric.split('+');
    const missing = columns.find((column) => !this.#columns.includes(column));
    if (missing !== undefined && this.#columns.length > 0) throw unknown('metric', missing, this.#columns);
    const valueOf = (carriers: readonly Row[], column: string): number =>
      sum(carriers.slice(0, isRate(column) ? undefined : 1).map((row) => row[column] ?? NaN));
    return this.#periods
      .map((carriers) => sum(columns.map((column) => valueOf(carriers, column))))
      .filter(Number.isFinite);
  }

  /** Returns a line that says how the limit is met, and throws one that says how it is missed. */
  verify(limit: number, operation = 'avg', metric = 'dl_brate', criterion = 'gt', window = 1): string {
    const { holds, sign, opposite } = choose('criterion', criterion, CRITERIA);
    const series = this.series(metric);
    const [result] = choose('operation', operation, OPERATIONS)(series, Math.max(1, Math.round(window)));
    const subject = `${operation} of ${metric}${operation.includes('rolling') ? ` over ${window} periods` : ''}`;
    if (result === undefined) throw new CellrigError('device', `no ${subject}: ${series.length} periods were recorded`);

    const show = (value: number): string => (isRate(metric) ? `${(value / 1e6).toFixed(2)} Mbit/s` : value.toFixed(2));
    if (holds(result, limit)) return `${subject}: ${show(result)} ${sign} ${show(limit)}`;
    throw new CellrigError('device', `${subject}: ${show(result)} ${opposite} ${show(limit)}`);
  }

  /** The mean and the peak of those metrics that were recorded. */
  summary(metrics: readonly string[]): Kpis {
    const round = (value: number): number => Math.round(value * 100) / 100;
    return Object.fromEntries(
      metrics
        .filter((metric) => this.#columns.includes(metric))
        .map((metric) => [metric, this.series(metric)] as const)
        .filter(([, series]) => series.length > 0)
        .map(([metric, series]) => [metric, { avg: round(mean(series)), max: round(highest(series)) }]),
    );
  }
}
