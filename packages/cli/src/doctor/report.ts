import type { Finding } from '@cellrig/core';
import { counted } from '../output.js';

const MARKS = { ok: 'ok', warning: 'warning', failure: 'FAILURE' } as const;
const MARGIN = ' '.repeat(9);

/** A line for each finding, the cause and the remedy below each fault, and a count. */
export function formatFindings(findings: readonly Finding[]): string {
  const count = (status: Finding['status']): string =>
    counted(findings.filter((finding) => finding.status === status).length, status);
  const lines = findings.map(({ subject, status, detail, remedy }) => {
    const head = MARKS[status].padEnd(MARGIN.length) + subject;
    if (status === 'ok') return detail ? `${head} (${detail})` : head;
    return [head, detail, remedy && `To mend: ${remedy}`].filter(Boolean).join('\n').replaceAll('\n', `\n${MARGIN}  `);
  });
  return [...lines, '', `${findings.length} checks: ${count('failure')}, ${count('warning')}`].join('\n');
}
