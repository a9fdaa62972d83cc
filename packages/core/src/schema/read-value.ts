import type { z } from 'zod';
import type { ValueShape } from './shape.js';

const NUMBER = /^[-+]?\d+(\.\d+)?([eE][-+]?\d+)?$/;
const BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

export type Reading = { readonly input: string | number | boolean } | { readonly fault: string };

/** Finds the reading of a file's text, as text, number or truth value, that a key's rules accept. */
export function readValue(text: string, { rules, choices }: ValueShape): Reading {
  if (choices) return choices.includes(text) ? { input: text } : { fault: `expected one of ${choices.join(', ')}` };
  const readings = [text, NUMBER.test(text) ? Number(text) : undefined, BOOLEANS.get(text.toLowerCase())];
  let issue: z.core.$ZodIssue | undefined;
  for (const rule of rules) {
    for (const input of readings) {
      if (input === undefined) continue;
      const found = rule.safeParse(input).error?.issues[0];
      if (!found) return { input };
      // That 300 is too big says more than that "300" is no number.
      if (!issue || (issue.code === 'invalid_type' && found.code !== 'invalid_type')) issue = found;
    }
  }
  return { fault: issue ? describeIssue(issue) : 'no value is allowed' };
}

export function describeIssue(issue: z.core.$ZodIssue): string {
  if (issue.code === 'invalid_value' && issue.message.startsWith('Invalid ')) {
    return `expected one of ${issue.values.map(String).join(', ')}`;
  }
  return issue.message.replace(/^(Invalid input|Too (big|small)): /, '').replace(/, received \w+$/, '');
}
