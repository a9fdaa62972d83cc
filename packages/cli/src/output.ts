import type { Logger, LogLevel } from '@cellrig/core';

const LEVELS: readonly LogLevel[] = ['err', 'log', 'dbg'];

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

export function printError(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function isShown(level: LogLevel, threshold: LogLevel): boolean {
  return LEVELS.indexOf(level) <= LEVELS.indexOf(threshold);
}

/** For commands other than `run`. It writes to stderr, which leaves stdout to the command's result. */
export function consoleLogger(threshold: LogLevel = 'log', name?: string): Logger {
  const at =
    (level: LogLevel) =>
    (...parts: unknown[]): void => {
      if (isShown(level, threshold)) printError([...(name === undefined ? [] : [`${name}:`]), ...parts].join(' '));
    };
  return { err: at('err'), log: at('log'), dbg: at('dbg'), child: (child) => consoleLogger(threshold, child) };
}

/** `no faults`, `1 fault`, `2 faults` */
export function counted(count: number, noun: string): string {
  return `${count || 'no'} ${noun}${count === 1 ? '' : 's'}`;
}

/** Rows with their columns aligned. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach(({ length }, column) => (widths[column] = Math.max(widths[column] ?? 0, length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}
