import { createLab } from '@cellrig/testkit';
import { median, type Figure } from './figure.js';

const ROUNDS = 5;
const CALLS = 1000;

// Each test reports the milliseconds per call of every round as a KPI.
const PYTHON = `
import time
from osmo_gsm_tester.testenv import *

sms, other = Sms('1', '2'), Sms('1', '2')
calls = {
    'plain': lambda: sms.matches('text'),
    'keywords': lambda: sms.matches(msg=other),
    'promise': lambda: tenv.modems(0),
}
for name, call in calls.items():
    for number in range(${ROUNDS}):
        start = time.perf_counter()
        for _ in range(${CALLS}):
            call()
        test.set_kpis({f'{name} {number}': (time.perf_counter() - start) * 1000 / ${CALLS}})
`;

const TYPESCRIPT = `
export default async function (tenv) {
  const sms = tenv.sms('1', '2');
  for (const [name, call] of Object.entries({ plain: () => sms.matches('text'), promise: () => tenv.modems(0) })) {
    for (let round = 0; round < ${ROUNDS}; round++) {
      const start = performance.now();
      for (let i = 0; i < ${CALLS}; i++) await call();
      tenv.test().setKpis({ [name + ' ' + round]: (performance.now() - start) / ${CALLS} });
    }
  }
}`;

const FIGURES = [
  ['a call from Python', 'calls.py', 'plain'],
  ['a call from Python with a keyword argument', 'calls.py', 'keywords'],
  ['a call from Python to an asynchronous method', 'calls.py', 'promise'],
  ['a call from a TypeScript test', 'calls.ts', 'plain'],
  ['a call from a TypeScript test to an asynchronous method', 'calls.ts', 'promise'],
] as const;

/** The round trip from a test's process to an object in the runner. */
export default async function bridge(): Promise<Figure[]> {
  const lab = createLab({
    'suites/bridge/suite.conf': '',
    'suites/bridge/calls.py': PYTHON,
    'suites/bridge/calls.ts': TYPESCRIPT,
  });
  try {
    const run = await lab.run(['-s', 'bridge']);
    if (run.status !== 0) throw new Error(`the bridge benchmark failed:\n${run.output}`);
    return FIGURES.map(([name, test, kind]) => ({
      name,
      value: median(Array.from({ length: ROUNDS }, (_, round) => Number(run.test(test).kpis[`${kind} ${round}`]))),
      unit: 'ms',
      atMost: 1,
      note: `median of ${ROUNDS} rounds of ${CALLS} calls`,
    }));
  } finally {
    await lab.dispose();
  }
}
