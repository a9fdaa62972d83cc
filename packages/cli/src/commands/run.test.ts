import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';

const KI = '00112233445566778899aabbccddeeff';
const test = (body) => `export default async function (tenv) {\n${body}\n}\n`;
const DAEMON = "await tenv.launch({ name: 'daemon', argv: ['sh', '-c', 'sleep 600 & sleep 600'] });";
const ONE_ADDRESS = 'resources: {ip_address: [{}]}';

const lab = createLab({
  'main.conf': 'state_dir: state\nplugins: [clumsy.mjs]',
  'clumsy.mjs': `export default { factories: {
    clumsy: async () => ({ default: () => void setTimeout(() => { throw new Error('driver bug'); }) }),
  } };`,
  'resources.conf': `
ip_address: [{addr: 127.0.42.2}, {addr: 127.0.42.3}]
modem: [{type: virtual, imsi: '901700000000001', ki: '${KI}'}]`,
  'trial/a_git_hashes.txt': 'abc123 osmo-bsc\n',
  'trial/checksums.md5': `${createHash('md5').update('abc123 osmo-bsc\n').digest('hex')}  a_git_hashes.txt\n`,

  'suites/mixed/suite.conf': `
resources: {ip_address: [{times: 2}], modem: [{}]}
schema: {level: uint, parameters: {names: [str]}}
config: {suite: {mixed: {level: 3, parameters: {names: [a, b]}, a_spins: {timeout: 5s}}}}`,
  'suites/mixed/a_spins.ts': test(`${DAEMON} for (;;);`),
  'suites/mixed/b_exits.ts': test(`${DAEMON} process.exit(0);`),
  'suites/mixed/c_throws.ts': test(`${DAEMON}\nthrow new RangeError('<out> & \\u0000 about');`),
  'suites/mixed/dies.ts': test(`
    await tenv.launch({ name: 'frail', argv: ['sh', '-c', 'echo last words >&2; exit 3'] });
    await tenv.sleep(600);`),
  'suites/mixed/driver_bug.ts': test('await tenv.clumsy(); await tenv.sleep(600);'),
  'suites/mixed/fragments.ts': test(`
    await tenv.test().reportFragment('good', () => 1);
    await tenv.test().reportFragment('bad', () => tenv.wait('the moon', () => false, { timeout: 0.01 }));`),
  'suites/mixed/parameters.ts': test(`
    const second = await tenv.ipAddress({ addr: '127.0.42.3' });
    const rest = await tenv.allResources(() => tenv.ipAddress());
    tenv.test().setKpis({ suite: tenv.configSuiteSpecific().level, test: tenv.configTestSpecific(), addr: [second.addr, rest.length] });`),
  'suites/mixed/programs.ts': test(`
    const argv = ['sh', '-c', 'echo "$1 ${KI}"; read line; echo "got $line"; trap "" TERM; echo deaf; sleep 600', 'sh', 'a $(b) "c"'];
    const talker = await tenv.launch({ name: 'talker', argv, stopTimeout: 0.1 });
    talker.stdinWrite('input\\n');
    await talker.waitForOutput(/deaf/);
    await talker.terminate();
    const phoenix = await tenv.launch({ name: 'phoenix', argv: ['echo', 'born'], onExit: 'respawn' });
    await tenv.wait('a second life', () => phoenix.grepOutput('stdout', 'born').length > 1);
    const failure = await tenv.run({ name: 'no', argv: ['false'] }).catch((error) => error.code);
    tenv.log('key ${KI}');
    tenv.test().setKpis({ signal: talker.exit().signal, failure, met: await tenv.waitNoRaise('x', () => false, { timeout: 0.01 }) });`),
  'suites/mixed/skips.ts': test("tenv.test().setSkip('no SIM');"),

  'suites/quick/suite.conf': ONE_ADDRESS,
  'suites/quick/mo_mt.js': test(''),
  'suites/quick/mo_mt_long.mjs': test("if (process.env.BREAK) throw new Error('broken');"),
  'suites/hold/suite.conf': 'resources: {ip_address: [{times: 2}]}',
  'suites/hold/a_first.ts': test(''),
  'suites/hold/b_holds.ts': test(`${DAEMON} tenv.log('holding'); await tenv.wait('the end', () => false);`),
  'suites/hold/c_never.ts': test(''),
  'suites/ask/suite.conf': '',
  'suites/ask/ask.ts': test("tenv.log('answer', await tenv.prompt('Ready?')); await tenv.prompt('And now?');"),
  'suites/meet/suite.conf': ONE_ADDRESS,
  'suites/meet/meet.ts': `import { readdirSync, writeFileSync } from 'node:fs';\n${test(`
    const root = tenv.test().getRunDir() + '/../..';
    writeFileSync(root + '/here-' + (await tenv.ipAddress()).addr, '');
    await tenv.wait('the other', () => readdirSync(root).filter((name) => name.startsWith('here-')).length === 2, { timeout: 60 });`)}`,
  'scenarios/x.conf': '',
});
afterAll(() => lab.dispose());

const statuses = (run) => run.tests.map(({ name, status }) => `${name} ${status}`);
const reserved = () => readFileSync(lab.path('state/reserved_resources.state'), 'utf8').includes('_reserved_by');

describe('a suite in which much goes wrong', () => {
  let run;
  beforeAll(async () => (run = await lab.run(['-s', 'mixed'])));

  it('fails each bad test alone, and leaves nothing behind', async () => {
    expect(run.status).toBe(1);
    expect(run.test('a_spins')).toMatchObject({ type: 'timeout', message: expect.stringContaining('timeout of 5 s') });
    expect(run.test('b_exits').status).toBe('failed');
    expect(run.test('c_throws')).toMatchObject({ type: 'RangeError', message: '<out> & \uFFFD about' });
    expect(run.test('driver_bug').message).toBe('driver bug');
    expect(run.stdout).toMatch(/c_throws.ts:3/);
    expect(await lab.leftovers()).toEqual([]);
    expect(reserved()).toBe(false);
  });

  it('names a dead program with its last lines', () => {
    expect(run.test('dies')).toMatchObject({
      type: 'process-died',
      message: expect.stringMatching(/^frail exited with status 3[^]*last words/),
    });
  });

  it('reports fragments, skips and what a wait was for', () => {
    expect(statuses(run)).toEqual(
      expect.arrayContaining(['fragments.ts/good passed', 'fragments.ts/bad failed', 'skips.ts skipped']),
    );
    expect(run.test('fragments').message).toContain('waiting for: the moon');
  });

  it('hands out parameters and reserved entries, and takes KPIs', () => {
    expect(run.test('parameters').kpis).toEqual({
      suite: '3',
      'test.names.0': 'a',
      'test.names.1': 'b',
      'addr.0': '127.0.42.3',
      'addr.1': '1',
    });
  });

  it('supervises programs, and keeps their output with keys masked', () => {
    expect(run.test('programs')).toMatchObject({
      status: 'passed',
      kpis: { signal: 'SIGKILL', failure: 'process-failed', met: 'false' },
    });
    expect(run.read('mixed/programs.ts/talker/stdout')).toBe('a $(b) "c" ***\ngot input\ndeaf\n');
    expect([run.output, ...run.files().map((file) => run.read(file))].join()).not.toContain(KI);
  });

  it('lays the run directory out as osmo-gsm-tester does', () => {
    expect(run.dir).toMatch(/\/run\.\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d$/);
    expect(run.files()).toEqual(expect.arrayContaining(['log', 'log_brief', 'trial.xml']));
    expect(run.read('trial.xml')).toContain('<property name="ref:osmo-bsc" value="abc123"/>');
    expect(run.stdout).not.toContain('\x1b');
  });
});

it('selects tests by part of their name or exactly, and repeats the failed ones', async () => {
  expect(statuses(await lab.run(['-s', 'quick', '-t', '=mo_mt']))).toEqual([
    'mo_mt.js passed',
    'mo_mt_long.mjs skipped',
  ]);
  const broken = await lab.cellrig(['run', '-s', 'quick', '-t', 'mo_mt', '-l', 'dbg', '-T', '-R'], {
    env: { BREAK: '1' },
  });
  expect(broken.stdout).toContain('FAIL 1 passed, 1 failed');
  expect(['taken', 'last_run/trial.xml'].map((file) => existsSync(lab.path('trial', file)))).toEqual([true, true]);
  const again = await lab.cellrig(['run', '--rerun-failed']);
  expect([again.status, ...again.stdout.match(/(?<=RUN +).*\.m?js/g).map((line) => line.trim())]).toEqual([
    0,
    'quick mo_mt_long.mjs',
  ]);
});

it('keeps the failures that a narrowed rerun leaves out', async () => {
  const failing = test("throw new Error('broken');");
  const own = createLab({
    'suites/r/suite.conf': '',
    'suites/r/a.ts': failing,
    'suites/r/b.ts': failing,
    'suites/r/c.ts': failing,
    'suites/s/suite.conf': '',
    'suites/s/d.ts': failing,
  });
  const run = async (...args) => {
    const { status, output } = await own.cellrig(['run', ...args]);
    return [status, ...(output.match(/(?<=RUN +)\S.*|warning.*|there is no.*/g) ?? [])];
  };
  await run('-s', 'r', '-s', 's');
  own.write({ 'suites/r/a.ts': test('') });
  expect(await run('--rerun-failed', '-s', 'rr')).toEqual([2, expect.stringContaining('no suite "rr"')]);
  expect(await run('--rerun-failed', '-t', '=a')).toEqual([0, 'r a.ts']);
  rmSync(own.path('suites/r/c.ts'));
  expect(await run('--rerun-failed')).toEqual([
    1,
    expect.stringContaining('r c.ts failed last time'),
    'r b.ts',
    's d.ts',
  ]);
  await own.dispose();
});

it('fails a test for the slips that a type checker or a linter would have found', async () => {
  const slips = [
    ["tenv.wait('never', () => false);", 'Is an await missing?'],
    ["(async () => tenv.run({ name: 'no', argv: ['sleep', '600'] }))();", 'Is an await missing?'],
    ["await tenv.sleep('2s');", "sleep takes a number of seconds, and got '2s'"],
    ["await tenv.wait('x', () => true, { timeout: '2s' });", 'timeout takes a number of seconds'],
    ["await tenv.waitNoRaise('x', () => true, { timout: 1 });", 'Did you mean "timeout"?'],
    ["await tenv.wait('x', () => true, 1);", 'options such as { timeout: 10 }'],
    ["await tenv.run('ls -l');", 'a program is given as'],
  ];
  const own = createLab({
    'suites/s/suite.conf': '',
    'suites/s/race.ts': test('await Promise.race([tenv.sleep(0), tenv.sleep(600)]);'),
    ...Object.fromEntries(slips.map(([body], index) => [`suites/s/${index}.ts`, test(body)])),
  });
  const run = await own.run(['-s', 's']);
  expect(run.tests.map(({ message }) => message)).toEqual([
    ...slips.map(([, text]) => expect.stringContaining(text)),
    '',
  ]);
  expect(run.output).toMatch(/await missing\?\n.*0\.ts:2/);
  await own.dispose();
});

it.each([
  [['-s', 'quick', '-t', 'mo_mx'], /-t mo_mx matches no test. Did you mean "mo_mt"\?/],
  [['-s', 'quick', '-s', 'quik'], /no suite "quik"/],
  [['nowhere', '-s', 'quick'], /nowhere/],
  [['-s', 'quick', '-j', '0'], /whole number/],
  [[], /nothing to run/],
])('refuses %j with status 2 and no stack trace', async (args, message) => {
  const { status, stderr, stdout } = await lab.cellrig(['run', ...args]);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

it.each(['SIGINT', 'SIGTERM', 'SIGQUIT'])('stops, releases and reports on %s', async (signal) => {
  const running = lab.start('run', ['-s', 'hold', '-s', 'quick']);
  await running.waitForOutput(/holding/);
  running.kill(signal);
  const run = await running.result;
  expect([run.status, run.test('a_first').status, run.test('b_holds').message]).toEqual([
    1,
    'passed',
    `interrupted by ${signal}`,
  ]);
  expect(run.read('trial.xml').match(/could not run: interrupted/g)).toHaveLength(3);
  expect(await lab.leftovers()).toEqual([]);
  expect(reserved()).toBe(false);
});

it('gives up on busy equipment, and has finished tests on disk when it is killed', async () => {
  const holder = lab.start('run', ['-s', 'hold']);
  await holder.waitForOutput(/holding/);
  const waiter = await lab.cellrig(['run', '-s', 'quick', '--wait-timeout', '0', '--out', 'elsewhere']);
  expect(waiter).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/gave up after waiting 0 s for equipment: .*hold/s),
  });
  holder.kill('SIGKILL');
  expect((await holder.result).test('a_first').status).toBe('passed');
  expect(await lab.leftovers()).toEqual([]);
});

it('runs combinations side by side, and reports them in the order given', async () => {
  const run = await lab.run(['-j', '2', '-s', 'meet:x', '-s', 'meet']);
  expect(run.tests.map(({ combination, status }) => `${combination} ${status}`)).toEqual([
    'meet:x passed',
    'meet passed',
  ]);
});

it('reads answers to prompts, and fails when the input ends', async () => {
  const run = await lab.run(['-s', 'ask'], { under: ['sh', '-c', 'echo yes | "$@"', 'sh'] });
  expect(run.stdout).toMatch(/Ready\?\n.*answer yes/);
  expect(run.test('ask').message).toContain('"And now?", and there is no input');
});

it('shows live progress on a terminal', async () => {
  const onTerminal = [
    'python3',
    '-c',
    'import pty, sys; pty.spawn(sys.argv[1:])',
    'sh',
    '-c',
    'stty cols 100 rows 30; exec "$@"',
    'sh',
  ];
  const running = lab.start('run', ['-s', 'hold', '-t', 'holds'], { under: onTerminal, env: { TERM: 'xterm' } });
  await running.waitForOutput(/hold b_holds.ts \d+ s, waiting for: the end/);
  running.write('\x03');
  expect((await running.result).test('b_holds').message).toBe('interrupted by SIGINT');
});
