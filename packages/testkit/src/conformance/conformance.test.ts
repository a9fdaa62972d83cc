import { fileURLToPath } from 'node:url';
import { describe, expect, it } from '@jest/globals';
import { checkConformance } from './conformance.js';

const ENTRIES = {
  bts: { type: 'flawed', band: 'GSM-900', ipa_unit_id: 1 },
  modem: { type: 'flawed' },
  enb: { type: 'flawed' },
  epc: { type: 'flawed', run_node: { run_addr: '127.0.0.1' } },
  power_supply: { type: 'flawed', device: 'strip', port: '1' },
  host: { run_type: 'flawed' },
};
const CORE = 'export default () => ({ enbIsConnected: () => true })';

const check = (kind, flaws, broken = 'refuses', more = {}) =>
  checkConformance({
    kind,
    plugins: [fileURLToPath(new URL('fixtures/flawed.mjs', import.meta.url))],
    working: { ...ENTRIES[kind], flaws },
    broken: { ...ENTRIES[kind], flaws: broken },
    peer: kind === 'enb' ? CORE : undefined,
    ...more,
  });

// These wait for a timeout. A busy machine may add faults of its own then, so they look only for theirs.
const SHORT = { timeout: 2 };
const fault = (pattern) => expect.stringMatching(pattern);

describe.each(Object.keys(ENTRIES))('%s', (kind) => {
  it.concurrent('passes without a flaw', async () => {
    expect(await check(kind, 'none', kind === 'bts' ? 'dies' : 'refuses')).toEqual([]);
  });

  it.concurrent('fails if it never comes up, and if it says nothing of broken equipment', async () => {
    const faults = await check(kind, 'stays down', 'stays down', SHORT);
    expect(faults).toContainEqual(fault(/^ready: .* is false .*after \w+\(\)$/));
    expect(faults).toContainEqual(fault(/^failure during start: no error was raised/));
  });

  it.concurrent('fails if it stays up, and if its failure is a bare error', async () => {
    const faults = await check(kind, 'stays up', 'crashes', SHORT);
    expect(faults).toContainEqual(fault(/^stop: .*(is true|did not end)/));
    expect(faults).toContainEqual(fault(/^failure during start: .*x is undefined, which is no CellrigError/));
  });
});

it.concurrent('finds a second stop that fails, and one that fails after a failed start', async () => {
  expect(await check('bts', 'stops once', 'refuses, stops only when on')).toEqual([
    'stop twice: already stopped',
    'failure during start: the stop() that followed raised TypeError: no process, which is no CellrigError',
  ]);
});

it.concurrent('finds a start that fails, and broken equipment that comes up', async () => {
  expect(await check('epc', 'refuses', 'none')).toEqual([
    'start: it does not answer',
    'start: it does not answer',
    'failure during start: no error was raised, and start() resolved: it does not wait until the equipment is ready',
  ]);
});

it.concurrent('finds a start that hangs on broken equipment, and one that outlasts its test', async () => {
  const faults = await check('modem', 'ignores the end', 'hangs', SHORT);
  expect(faults).toContain('failure during start: no error was raised, and connect() did not end within 2 s');
  expect(faults).toContain('end during start: connect() did not end within 2 s');
});

it.concurrent('finds what is left behind, in the runner and on the rig', async () => {
  const rig = { ...SHORT, leftBehind: () => ['outlet 3 on'] };
  expect(await check('epc', 'leaks a program, leaks a socket, fails its clean-up', 'refuses', rig)).toEqual(
    expect.arrayContaining([
      'nothing left behind: after "start" there is still the program sleep 4711',
      'nothing left behind: after "start" there is still an open socket',
      'nothing left behind: the rig reports outlet 3 on',
      'start: the test or its clean-up failed: stuck relay',
    ]),
  );
});

it.concurrent('takes neither wrong settings nor a failing peer for broken equipment', async () => {
  expect(await check('epc', 'none', 'none', { broken: { type: 'flawed' } })).toEqual([fault(/^set-up: .*run_node/s)]);
  const peer = 'export default () => { throw new Error("no core"); }';
  expect(await check('enb', 'none', 'refuses', { peer })).toEqual(
    Array(4).fill("set-up: the rig's peer failed: no core"),
  );
});

it.concurrent('rejects, with what cellrig said, when the checks cannot run', async () => {
  await expect(check('epc', 'none', 'none', { plugins: ['/no/such/plugin'] })).rejects.toThrow('is neither a module');
});

it.concurrent('finds a start that waits for nothing, though its program then dies', async () => {
  expect(await check('bts', 'none', 'dies unwatched, stays down')).toContain(
    'failure during start: no error was raised, and start() resolved: it does not wait until the equipment is ready',
  );
});

it.concurrent('says that it has no suite for a kind', async () => {
  await expect(checkConformance({ kind: 'attenuator', working: {}, broken: {} })).rejects.toThrow(
    /^there is no conformance suite for "attenuator", only for .*bts, /,
  );
});
