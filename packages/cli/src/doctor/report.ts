import type { Finding } from '@cellrig/core';

const MARKS = { ok: 'ok', warning: 'warning', failure: 'FAILURE' } as const;
const MARGIN = ' '.repeat(9);

/** A line for each finding, the cause and the remedy below each fault, and a count. */
export function formatFindings(findings: readonly Finding[]): string {
  const count = (status: Finding['status'], noun: string): string => {
    const { length } = findings.filter((finding) => finding.status === status);
    return `${length || 'no'} ${noun}${length === 1 ? '' : 's'}`;
  };
  const lines = findings.map(({ subject, status, detail, remedy }) => {
    const head = MARKS[status].padEnd(MARGIN.length) + subject;
    if (status === 'ok') return detail ? `${head} (${detail})` : head;
    return [head, detail, remedy && `To mend: ${remedy}`].filter(Boolean).join('\n').replaceAll('\n', `\n${MARGIN}  `);
  });
  return [
    ...lines,
    '',
    `${findings.length} checks: ${count('failure', 'failure')}, ${count('warning', 'warning')}`,
  ].join('\n');
}
