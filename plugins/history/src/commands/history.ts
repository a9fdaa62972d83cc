import type { CommandCall } from '@cellrig/core';
import { analyse, describe, nameOf, type Finding, type TestName } from '@cellrig/history-db';
import { counted, printable } from './text.js';
import { withHistory } from './with-history.js';

const MOST_NAMES = 8;

export default async function history(call: CommandCall): Promise<void> {
  const { args, options, print } = call;
  const timelines = await withHistory(call, (history) => history.timelines());
  const wanted = (test: TestName): boolean => args.every((word) => nameOf(test).includes(word));
  const tests = timelines.filter(wanted).length;
  const { findings, failures } = analyse(timelines, wanted);
  if (options.json) {
    print(JSON.stringify({ tests, findings, failures }, null, 2));
    return;
  }
  if (timelines.length === 0) {
    print('Nothing is recorded. Put "reporters: [history]" into main.conf, or use "cellrig history-import".');
    return;
  }

  const lines = [
    ...findings.flatMap(linesOf),
    ...(failures.length > 0 ? ['Failed when they last ran, and no finding says why:', ''] : []),
    ...failures.flatMap(linesOf),
    `${counted(findings.length, 'finding')} in ${counted(tests, 'test')}.`,
  ];
  print(lines.map(printable).join('\n'));
}

function linesOf(finding: Finding): string[] {
  const { label, summary, details } = describe(finding);
  const { tests } = finding;
  const more = tests.length > MOST_NAMES ? [`and ${tests.length - MOST_NAMES} more, which --json lists`] : [];
  const names = [...tests.slice(0, MOST_NAMES).map(nameOf), ...more].map((name) => `- ${name}`);
  const cause = 'cause' in finding && finding.cause ? [`Cause: ${finding.cause}`] : [];
  return [`${label}: ${summary}`, ...[...names, ...details, ...cause].map((line) => `  ${line}`), ''];
}
