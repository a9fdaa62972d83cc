import { readFileSync } from 'node:fs';
import { createLab } from '@cellrig/testkit';
import { afterEach, beforeEach, expect, it } from '@jest/globals';

const KI = '00112233445566778899aabbccddeeff';
const RESOURCES = `
ip_address:
- addr: 127.0.42.2
- addr: 127.0.42.3
gadget:
- label: spare
  ki: '${KI}'
`;
const BUSY = `export default async (tenv) => {
  const program = await tenv.launch({ name: 'sleep', argv: ['sleep', '600'] });
  tenv.log('program', program.pid(), 'runs');
  await tenv.sleep(600);
};`;

let lab;
beforeEach(() => {
  lab = createLab({
    'resources.conf': RESOURCES,
    'suites/both/suite.conf': 'resources: { ip_address: [{ times: 2 }] }',
    'suites/both/a_quick.ts': 'export default async () => {};',
    'suites/both/b_busy.ts': BUSY,
    'suites/one/suite.conf': 'resources: { ip_address: [{}] }',
    'suites/one/quick.ts': 'export default async () => {};',
    'suites/none/suite.conf': '',
  });
});
afterEach(() => lab.dispose());

const status = async () => JSON.parse((await lab.cellrig(['status', '--json'])).stdout);
const holders = async () => (await status()).resources.map(({ holder }) => holder?.combination);

async function startBusy() {
  const run = lab.start('run', ['-s', 'both']);
  const [, program] = await run.waitForOutput(/program (\d+) runs/);
  return { ...run, program };
}

function isRunning(pid) {
  try {
    return !/^State:\s*Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
  } catch {
    return false;
  }
}

it('shows holder and queue, and hands on after kill -9 with the finished results on disk', async () => {
  const holder = await startBusy();
  const waiter = lab.start('run', ['-s', 'one']);
  await waiter.waitForOutput(new RegExp(`both \\(.*pid ${holder.pid}\\) holds ip_address 127.0.42.2, 127.0.42.3`));

  const { resources, queue } = await status();
  const held = { class: 'ip_address', listed: true, queue: [queue[0].id] };
  const owner = { kind: 'run', combination: 'both', pid: holder.pid, ageSeconds: expect.any(Number) };
  expect(resources).toMatchObject([
    { ...held, label: '127.0.42.2', holder: owner },
    { ...held, label: '127.0.42.3', holder: owner },
    { class: 'gadget', label: 'spare', holder: null, queue: [] },
  ]);
  expect(queue).toMatchObject([{ combination: 'one', pid: waiter.pid, needs: { ip_address: 1 } }]);
  const { stdout } = await lab.cellrig(['status']);
  expect(stdout).toMatch(/^ip_address +127.0.42.3 +both \(.*\) +(\d+m )?\d+s +\w{12} +#1$/m);
  expect(stdout).toMatch(/^gadget +spare +free$/m);
  expect(stdout).toMatch(/^#1 +one \(.*\) .* 1 ip_address$/m);

  holder.kill('SIGKILL');
  expect((await waiter.result).status).toBe(0);
  expect(isRunning(holder.program)).toBe(false);
  expect((await holder.result).test('a_quick').status).toBe('passed');
  expect(readFileSync(lab.path('state/reserved_resources.state'), 'utf8')).toBe('{}\n');
  expect(await lab.leftovers()).toEqual([]);
});

it('releases a live run only by force, and then once its programs have stopped', async () => {
  const holder = await startBusy();
  const refused = await lab.cellrig(['release', '127.0.42.3']);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/both .* is still running.*--force/) });
  expect(isRunning(holder.program)).toBe(true);

  const forced = await lab.cellrig(['release', '--force', 'both']);
  expect(forced).toMatchObject({ status: 0, stdout: expect.stringMatching(/^released both .*127.0.42.2/) });
  expect(isRunning(holder.program)).toBe(false);
  const run = await holder.result;
  expect(run.status).toBe(1);
  expect(run.test('b_busy')).toMatchObject({ type: 'lease-lost', message: expect.stringContaining('released by') });
});

it('keeps runs off what a person has reserved, even after resources.conf has changed', async () => {
  const reserved = await lab.cellrig(['reserve', 'both', '--for', '1h', '--note', 'new\u001b[2Jcable']);
  const [, id] = /cellrig release (\w+)/.exec(reserved.stdout);
  lab.write({ 'resources.conf': 'ip_address: [{ addr: 127.0.42.3 }]' });
  expect((await status()).resources).toMatchObject([
    { label: '127.0.42.3', listed: true, holder: { id, kind: 'hold' } },
    { label: '127.0.42.2', listed: false, holder: { id } },
  ]);

  for (const impatient of await Promise.all([
    lab.run(['-s', 'one', '--wait-timeout', '0.2s']),
    lab.cellrig(['reserve', 'one', '--for', '1h', '--wait-timeout', '0']),
  ])) {
    expect(impatient).toMatchObject({ status: 1, output: expect.stringMatching(/until .*new \[2Jcable.*gave up/s) });
  }
  expect((await lab.cellrig(['release', id])).status).toBe(0);
  expect(await holders()).toEqual([undefined]);
});

it("shows and releases osmo-gsm-tester's reservations, and prints no secret", async () => {
  const entry = (owner) => `- { _hash: '${'a'.repeat(40)}', _reserved_by: ${owner}, label: old, ki: '${KI}' }\n`;
  lab.write({ 'state/reserved_resources.state': `gadget:\n${entry('sms-7-1700000000')}${entry('sms-8-1700000000')}` });
  const shown = await Promise.all([lab.cellrig(['status']), lab.cellrig(['status', '--json'])]);
  expect(shown[0].stdout).toMatch(/^gadget +old \(not in resources.conf\) +sms \(osmo-gsm-tester, pid 7\) +\d+d \d+h/m);

  const vague = await lab.cellrig(['release', 'sms']);
  expect(vague).toMatchObject({ status: 2, stderr: expect.stringMatching(/several.*sms-7-.*sms-8-/s) });
  const released = await lab.cellrig(['release', 'sms-7-1700000000']);
  expect(readFileSync(lab.path('state/reserved_resources.state'), 'utf8').match(/sms-\d/g)).toEqual(['sms-8']);
  for (const { output } of [...shown, vague, released]) expect(output).not.toContain(KI);
});

it.each([
  [['release', 'spar'], 'Did you mean "spare"?'],
  [['release', 'spare'], 'nobody holds spare'],
  [['reserve', 'one', '--for', '0'], 'must be more than 0'],
  [['reserve', 'none', '--for', '1h'], 'nothing to hold'],
])('refuses %j', async (args, cause) => {
  expect(await lab.cellrig(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});
