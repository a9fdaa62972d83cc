import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';

const test = (body) => `export default async function (tenv) {\n${body}\n}\n`;
const stopped = (name, onTerm) =>
  `await (await tenv.launch({ name: '${name}', argv: ['sh', '-c', 'ulimit -c 0; trap "${onTerm}" TERM; echo up; while :; do sleep 1; done'] })).waitForOutput(/up/);`;

const lab = createLab({
  'main.conf': 'state_dir: state\nplugins: [driver.mjs]',
  'driver.mjs': `import { defineResourceClass, types, z } from '${new URL('../../../core/dist/index.js', import.meta.url).href}';
  const schema = z.object({ label: types.str, password: types.password.default('Zq<default>') });
  let release;
  const thrower = (text) => () => { throw new Error(text); };
  export default { resourceClasses: [defineResourceClass()({ name: 'box', identity: ['label'], schema, create: async (_, conf) => conf })], factories: {
    conceal: async () => ({ default: (context, secret) => context.conceal(secret) }),
    failLater: async () => ({ default: () => void new Promise((resolve) => (release = resolve)).then(thrower('power-off refused')) }),
    now: async () => ({ default: () => release() }),
    failInCleanup: async () => ({ default: (context) => context.defer(() => (setTimeout(thrower('relay stuck')), context.sleep(0.05))) }),
    leaveWaiting: async () => ({ default: (context) => void context.sleep(600) }),
  } };`,
  'resources.conf': 'box: [{ label: a }]',
  'suites/s/suite.conf': 'resources: { box: [{}] }',
  'suites/s/a_late.js': test('await tenv.failLater();'),
  'suites/s/b_bystander.js': test('await tenv.now(); await tenv.sleep(0.01);'),
  'suites/s/cleanup.js': test('await tenv.failInCleanup();'),
  'suites/s/cut_short.js': test('await tenv.leaveWaiting();'),
  'suites/s/loud.js': test(`
    for (let n = 0; n < 5000; n++) (n % 2 ? console.log : console.error)('chatter'.repeat(15));
    process.stdout.write('no line feed');
    process.kill(process.pid, 'SIGKILL');`),
  'suites/s/long.js': test(`
    const text = (mark) => 'begin' + 'x'.repeat(100_000) + mark + 'x'.repeat(100_000) + 'end';
    tenv.test().setReportStdout(text('OUTPUT'));
    tenv.test().beginFragment('step').end(text('STEP'));
    throw new Error(text('MESSAGE'));`),
  'suites/s/secret.js': test(`
    for (const secret of ['pass', 'Zq"one', 'Zq"two']) await tenv.conceal(secret);
    console.log(JSON.stringify('Zq"one'), await tenv.box());
    tenv.test().setKpis({ 'Zq"one': 1, 'Zq"two': { 'at Zq%22one': 2 } });`),
  'suites/crash/suite.conf': '',
  'suites/crash/crash.js': test(stopped('frail', 'echo double free; kill -ABRT $$') + stopped('grumpy', 'exit 1')),
  'suites/quick/suite.conf': '',
  'suites/quick/a.js': test("tenv.log('x'.repeat(Number(process.env.SAY ?? 0)));"),
});
afterAll(() => lab.dispose());

describe('what a run keeps', () => {
  let run;
  beforeAll(async () => (run = await lab.run(['-s', 's', '-l', 'err'])));

  it('has all that a test printed before it died', () => {
    const log = run.read('s/loud.js/log');
    expect(log.match(/ log (chatter)+$/gm)).toHaveLength(5000);
    expect(log).toContain('log no line feed');
  });

  it("fails a test for its driver's late error, and no other", () => {
    expect(run.test('a_late')).toMatchObject({
      status: 'failed',
      message: expect.stringMatching(/had ended.*power-off refused/),
    });
    expect(run.test('cleanup').message).toContain('relay stuck');
    expect([run.test('b_bystander').status, run.test('cut_short').status]).toEqual(['passed', 'passed']);
    expect(run.stdout).toMatch(/FAIL 3 \S+, 4 failed.*\n +s a_late.js: .*power-off refused/);
  });

  it('caps texts in the reports, and has them whole in the log', () => {
    const { failure, details } = JSON.parse(run.read('results.json')).suites[0].tests.find(
      ({ name }) => name === 'long.js',
    );
    for (const { message } of [failure, details.fragments[0].failure]) {
      expect(message.length).toBeLessThanOrEqual(16_384);
      expect(message.replace(/x+/g, 'x')).toMatch(/^beginx\n\[… the log has all \d+ characters …\]\nxend$/);
    }
    expect(failure.stack).toMatch(/long\.js:\d/);
    expect(details.stdout).toHaveLength(65_536);
    expect(run.read('s/long.js/log').match(/OUTPUT|STEP|MESSAGE/g)).toEqual(['MESSAGE', 'OUTPUT', 'STEP']);
  });

  it('masks secrets in the names of KPIs and from schema defaults, and leaves statuses alone', () => {
    expect(run.test('secret')).toMatchObject({ status: 'passed', kpis: { '***': '1', '*** (2).at ***': '2' } });
    expect(run.read('s/secret.js/log')).toContain(`"***" { label: 'a', ***word: '***' }`);
    expect(run.files().filter((file) => run.read(file).includes('Zq'))).toEqual([]);
  });
});

it('warns of a program that crashes while it is being stopped, or fails its test if asked to', async () => {
  const warned = await lab.run(['-s', 'crash']);
  const text = 'frail crashed while it was being stopped: it was killed by SIGABRT';
  expect(warned.status).toBe(0);
  expect(warned.stdout).toMatch(
    new RegExp(`PASS 1 passed, 0 failed, 1 warning .*\n +warning: crash crash.js: ${text}`),
  );
  expect(warned.read('trial.xml')).toContain(`<system-err>warning: ${text}`);
  expect(warned.read('report.html')).toMatch(new RegExp(`<h2>Warnings</h2>.*${text}`));

  const failed = await lab.run(['-s', 'crash', '--fail-on-crash']);
  expect(failed.status).toBe(1);
  expect(failed.test('crash')).toMatchObject({
    type: 'process-crashed',
    message: expect.stringContaining('double free'),
  });
});

describe('output that cannot be written', () => {
  const under = (script) => ({ under: ['bash', '--norc', '-c', script, 'bash'] });

  it.each([['--version'], ['plan', '-s', 'quick', '--json'], ['check'], ['status']])('fails %s', async (...args) => {
    const { status, stderr } = await lab.cellrig(args, under('"$@" > /dev/full'));
    expect([status, stderr]).toEqual([1, expect.stringContaining('cannot write stdout: ENOSPC')]);
  });

  it('is noticed when only the last write is cut short', async () => {
    const { status, stderr } = await lab.cellrig(['run', '--help'], under('ulimit -f 1; "$@" > help'));
    expect([status, stderr]).toEqual([1, expect.stringContaining('cannot write stdout: EFBIG')]);
  });

  it('is no fault when the reader has left', async () => {
    const { status, stderr } = await lab.run(['-s', 'quick'], under('set -o pipefail; "$@" | true'));
    expect([status, stderr]).toEqual([0, '']);
  });

  it('fails a run in its reports too', async () => {
    const run = await lab.run(['-s', 'quick'], under('"$@" > /dev/full'));
    expect([run.status, run.read('log_brief')]).toEqual([
      1,
      expect.stringMatching(/FAIL 1 passed.*\n +cannot write stdout/),
    ]);
  });

  it('fails a run that lost only a part of its logs', async () => {
    const run = await lab.run(['-s', 'quick'], { ...under('ulimit -f 500; "$@"'), env: { SAY: '600000' } });
    expect([run.status, run.stdout.slice(-1000)]).toEqual([
      1,
      expect.stringMatching(/FAIL 1 passed.*\n +cannot write .*log.*: EFBIG/),
    ]);
    expect(run.read('report.html')).toContain('<title>Failed');
  });
});
