import { z, type Kpis } from '@cellrig/core';
import type { ResultRecord, RunRecord } from '@cellrig/history-db';

/** A run as its file tells it. */
export interface Imported {
  readonly run: Omit<RunRecord, 'key' | 'dir'>;
  readonly results: readonly ResultRecord[];
}

const attempt = z.object({
  status: z.enum(['passed', 'failed', 'skipped', 'not-run']),
  seconds: z.number(),
  failure: z.object({ type: z.string(), message: z.string() }).optional(),
  details: z
    .object({
      start: z.number(),
      kpis: z.record(z.string(), z.unknown()),
      equipment: z.array(z.object({ class: z.string(), label: z.string(), type: z.string().optional() })),
    })
    .optional(),
});

/** The part of results.json that is recorded. */
const file = z.object({
  format: z.literal(1),
  trial: z.string(),
  hostname: z.string(),
  refs: z.record(z.string(), z.string()),
  start: z.number(),
  suites: z.array(
    z.object({
      combination: z.string(),
      tests: z.array(attempt.extend({ name: z.string(), attempts: z.array(attempt).default([]) })),
    }),
  ),
});

export function fromResults(text: string): Imported {
  const { data, error } = file.safeParse(JSON.parse(text));
  if (!data) throw new Error(`${error.issues[0]?.path.join('.') ?? ''}: ${error.issues[0]?.message ?? ''}`);
  const { format, suites, ...run } = data;
  const results = suites.flatMap(({ combination, tests }) =>
    tests.flatMap(({ name, attempts, ...last }) =>
      [...attempts, last].flatMap(({ status, seconds, failure, details }, index) => {
        if (!details || status === 'not-run') return [];
        const outcome = { status, seconds, failure, attempt: index + 1, final: index === attempts.length };
        return { combination, test: name, ...outcome, ...details, kpis: details.kpis as Kpis };
      }),
    ),
  );
  return { run, results };
}
