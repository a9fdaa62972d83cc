import { messageOf, type Kpi, type Kpis } from '@cellrig/core';
import type { Log } from '../log/log.js';
import type { CaseResult, Failure, TestDetails } from './results.js';

// What a test says is masked and then capped before it enters a report. In the other order, a cut could halve a secret.
// Statuses, test names and paths stay as they are: programs read them, and a password may well be "pass".

/** Characters of a message, a stack or any other single text. */
const LONGEST_MESSAGE = 16 * 1024;
/** Characters of a test's output. */
export const LONGEST_OUTPUT = 64 * 1024;
const LONGEST_HEADLINE = 500;
const CUT = '[…]';

/** The first line of a message, for a summary. */
export function headline(text: string): string {
  const [line = ''] = text.split('\n', 1);
  return line.length > LONGEST_HEADLINE ? whole(line.slice(0, LONGEST_HEADLINE)) + CUT : line;
}

/** The end of a test's output, which tells most. */
export function endOf(output: string): string {
  return output.length > LONGEST_OUTPUT ? CUT + whole(output.slice(CUT.length - LONGEST_OUTPUT)) : output;
}

/** A text as a report may show it. One that is too long loses its middle, and goes into the log in full. */
export function reportable(text: string, log: Log): string {
  const masked = log.secrets.mask(text);
  if (masked.length <= LONGEST_MESSAGE) return masked;
  log.dbg(`in full: ${masked}`);
  const note = `\n[… the log has all ${masked.length} characters …]\n`;
  const half = Math.floor((LONGEST_MESSAGE - note.length) / 2);
  return whole(masked.slice(0, half)) + note + whole(masked.slice(-half));
}

export function reportableFailure({ type, message, stack }: Failure, log: Log): Failure {
  const short = reportable(message, log);
  // A stack repeats the message, which must not crowd out its frames. A test can throw any object, with any `stack`.
  const rest =
    typeof stack === 'string' && message.length > LONGEST_MESSAGE / 2
      ? stack.replace(message, () => headline(short))
      : stack;
  return {
    type: headline(log.secrets.mask(messageOf(type))),
    message: short,
    stack: typeof rest === 'string' ? reportable(rest, log) : undefined,
  };
}

export function reportableDetails(details: TestDetails, log: Log): TestDetails {
  const text = (value: string): string => reportable(value, log);
  const stdout = log.secrets.mask(details.stdout);
  if (stdout.length > LONGEST_OUTPUT) log.dbg(`the output for the report, in full: ${stdout}`);
  return {
    ...details,
    fragments: details.fragments.map(({ name, failure, ...rest }): CaseResult => ({
      name: text(messageOf(name)),
      ...rest,
      failure: failure && reportableFailure(failure, log),
    })),
    kpis: reportableKpi(plain(details.kpis), text) as Kpis,
    stdout: endOf(stdout),
    equipment: details.equipment.map((entry) => ({ ...entry, label: text(entry.label) })),
    processes: details.processes.map(({ name, host, outcome, ...rest }) => ({
      name: text(name),
      host: text(host),
      ...rest,
      outcome: outcome && text(outcome),
    })),
    waits: details.waits.map((wait) => ({ ...wait, what: text(messageOf(wait.what)) })),
  };
}

/** As it will read in JSON. */
function plain(kpis: Kpis): Kpi {
  return JSON.parse(
    JSON.stringify(kpis, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value)),
  ) as Kpi;
}

function reportableKpi(kpi: Kpi | null, text: (value: string) => string): unknown {
  if (typeof kpi === 'string') return text(kpi);
  if (typeof kpi !== 'object' || kpi === null) return kpi;
  if (Array.isArray(kpi)) return kpi.map((item: Kpi) => reportableKpi(item, text));
  const named = new Map<string, unknown>();
  for (const [key, value] of Object.entries(kpi)) {
    const masked = text(key);
    let name = masked;
    // Names that differ only in their secrets must not overwrite each other.
    for (let number = 2; named.has(name); number++) name = `${masked} (${number})`;
    named.set(name, reportableKpi(value, text));
  }
  return Object.fromEntries(named);
}

/** Without half a surrogate pair at either end. The copy also lets go of the long text that it was cut from. */
function whole(part: string): string {
  return Buffer.from(part.replace(/^[\uDC00-\uDFFF]|[\uD800-\uDBFF]$/g, '')).toString();
}
