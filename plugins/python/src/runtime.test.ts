import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { labWithSuites, tracebackOf, VENDORS_LAB } from './fixtures/lab.js';

const lab = labWithSuites(VENDORS_LAB);
afterAll(() => lab.dispose());

describe("osmo-gsm-tester's API", () => {
  let run;
  beforeAll(async () => {
    run = await lab.run(['-s', 'api']);
  });

  it.each(['objects', 'parameters', 'processes', 'programs', 'helpers', 'report', 'resources', 'waiting', 'beside'])(
    'passes %s',
    (name) => {
      expect(run.test(name)).toMatchObject({ status: 'passed', message: '' });
    },
  );

  it('reports fragments, KPIs and output', () => {
    expect(run.test('report.py/first').status).toBe('passed');
    expect(run.test('report.py/judged')).toMatchObject({ status: 'failed', message: 'out of range' });
    expect(run.test('report').kpis).toEqual({ 'rate.dl': '1.5', 'rate.7': 'None' });
    expect(run.read(/\.xml$/)).toContain('<system-out>my own &lt;text&gt;</system-out>');
    expect(run.read('api/report.py/log')).toMatch(/one 2.*built in.*quiet.*cleaned up after report\.py/s);
    expect(run.stdout).not.toContain('quiet');
  });

  it('writes nothing into the suite', () => {
    expect(existsSync(lab.path('suites/api/lib/__pycache__'))).toBe(false);
  });
});

describe('a failing test', () => {
  let run;
  beforeAll(async () => {
    run = await lab.run(['-s', 'failing'], { env: { PYTHONOPTIMIZE: '1' } });
  });

  it.each([
    ['asserts', 'AssertionError', 3, 'asserts.py:3: assert test.name() == "other"'],
    ['asserts_at_length', 'AssertionError', 3, "length.py:3: assert test.name() in ['one', 'other']"],
    ['polls', 'KeyError', 3, "'polled'"],
    ['repents', 'Expected', 3, 'for good'],
    ['raises', 'KeyError', 3, "'gone'"],
    ['misspells', 'AttributeError', 3, 'Attenuator left has no "set_levle". Did you mean "set_level"'],
    ['waits', 'timeout', 3, 'waiting for: wait(lambda: False, timeout=0.1)'],
    ['exits', 'SystemExit', 3, 'the test called exit(0)'],
    ['spins', 'process-died', 4, 'last words'],
    ['blocks', 'process-died', 4, 'last words'],
    ['oversleeps', 'timeout', 3, 'timeout of 5 s'],
    ['swallows', 'process-died', 6, 'last words'],
    ['is_no_python', 'SyntaxError', 3, 'Missing parentheses'],
    ['marks_itself', 'Expected', 3, 'on purpose'],
    ['meets_a_bug', 'Error', 3, 'a bug in the driver'],
    ['fails_a_step', 'ZeroDivisionError', 3, 'division by zero'],
    ['loses_a_daemon', 'process-died', 4, 'last words'],
    ['overlays', 'unsupported', 3, 'edit_config'],
  ])('that %s shows its line in the console and in JUnit', (name, type, line, message) => {
    expect(run.test(name)).toMatchObject({ status: 'failed', type, message: expect.stringContaining(message) });
    const place = `${name}.py", line ${line}`;
    expect(run.stdout).toContain(place);
    expect(tracebackOf(run, name)).toContain(place);
    expect(tracebackOf(run, name)).not.toContain('osmo_gsm_tester');
  });

  it('that crashes shows where', () => {
    expect(run.test('crashes').message).toMatch(/SIGSEGV.*crashes\.py", line 3/s);
  });

  it("shows the driver's line too when that has a bug", () => {
    expect(tracebackOf(run, 'meets_a_bug')).toMatch(/In the runner:.*vendor\.mjs:\d+/s);
  });

  it('fails its open fragment', () => {
    expect(run.test('fails_a_step.py/step').message).toContain('ZeroDivisionError');
  });

  it('fails alone and leaves nothing running', async () => {
    expect(run.test('zz_passes').status).toBe('passed');
    expect(run.status).toBe(1);
    expect(await lab.leftovers()).toEqual([]);
  });
});

describe('the terminal', () => {
  it('serves prompt(), input() and pdb', async () => {
    lab.write({
      'suites/talk/suite.conf': '',
      'suites/talk/talk.py': [
        'from osmo_gsm_tester.testenv import *',
        'total = int(prompt("First?")) + int(input("Second?"))',
        'import pdb; pdb.set_trace()',
        'sleep(0.01)',
        'assert total == 100',
      ].join('\n'),
    });
    const running = lab.start('run', ['-s', 'talk']);
    running.write('20\n22\np total, tenv.attenuator().MAX_DB\nstep\ntotal = 100\ncontinue\n');
    const run = await running.result;
    expect(run.stdout).toMatch(/First\?.*Second\?.*-> sleep\(0\.01\).*\(42, 90\).*-> assert total == 100\n\(Pdb\)/s);
    expect(run.test('talk').status).toBe('passed');
  });

  it('stops at the first line with --debug, and fails on quit', async () => {
    lab.write({ 'suites/step/suite.conf': '', 'suites/step/step.py': 'first = 1\nsecond = 2\n' });
    const running = lab.start('run', ['-s', 'step', '--debug']);
    running.write('next\nquit\n');
    const run = await running.result;
    expect(run.stdout).toMatch(/-> first = 1.*-> second = 2/s);
    expect(run.test('step').status).toBe('failed');
  });
});

it.each([
  ['spin.py', 'print("spinning")\nwhile True: pass'],
  ['spin.ts', 'export default () => { console.log("spinning"); for (;;); };'],
])('ends %s with a runner that is killed', async (name, source) => {
  lab.write({ 'suites/spin/suite.conf': '', [`suites/spin/${name}`]: source });
  const running = lab.start('run', ['-s', 'spin', '-t', name]);
  await running.waitForOutput(/spinning/);
  running.kill('SIGKILL');
  await running.result;
  expect(await lab.leftovers()).toEqual([]);
});

it.each([
  ['as an argument of python3', ['python3', '-u']],
  ['by itself', []],
])('osmo-gsm-tester.py runs %s, through a link, and passes on arguments and status', (_, interpreter) => {
  const link = lab.path(`bin ${interpreter.length}`, 'osmo-gsm-tester.py');
  mkdirSync(dirname(link));
  symlinkSync(fileURLToPath(new URL('../../../packages/cli/bin/osmo-gsm-tester.py', import.meta.url)), link);
  const [command, ...args] = [...interpreter, link, 'trial', '-s', 'failing', '-t'];
  const run = (test) => spawnSync(command, [...args, test], { cwd: lab.dir, encoding: 'utf8' });
  expect(run('zz_passes')).toMatchObject({ status: 0, stdout: expect.stringContaining('1 passed') });
  expect(run('no $such test')).toMatchObject({ status: 2, stderr: expect.stringContaining('no $such test') });
});

it('prefers its own osmo_gsm_tester to an installed one', async () => {
  lab.write({ 'site/osmo_gsm_tester/__init__.py': 'raise ImportError("the other one")' });
  const run = await lab.run(['-s', 'failing', '-t', 'zz_passes'], { env: { PYTHONPATH: lab.path('site') } });
  expect(run.test('zz_passes').status).toBe('passed');
});

it('names an interpreter that does not exist', async () => {
  lab.write({ 'scenarios/venv.conf': 'config:\n  python:\n    interpreter: /no/such/python\n' });
  const run = await lab.run(['-s', 'failing:venv', '-t', 'zz_passes']);
  expect(run.test('zz_passes').message).toMatch(/\/no\/such\/python.*python\.interpreter/s);
});

// The two things that osmo-gsm-tester's manual shows in Python, in its manner: `suite`, not `tenv`, registers the module.
it("shares code through lib/, and reads a parametrized scenario's values as text", async () => {
  const preamble = '#!/usr/bin/env python3\nfrom osmo_gsm_tester.testenv import *\n';
  lab.write({
    'suites/shared/suite.conf': "schema: { rounds: uint, greet: { word: str, loud: ['bool_str'] } }",
    'scenarios/say@.conf': `config:
      suite:
        shared:
          rounds: \${param1}
          greet: { word: '\${param2}', loud: ['true', 'false', 'true'] }`,
    'suites/shared/lib/testlib.py': `${preamble}def parameter(name):\n    return tenv.config_test_specific()[name]\n`,
    'suites/shared/greet.py': `${preamble}
import testlib
suite.test_import_modules_register_for_cleanup(testlib)
from testlib import parameter

assert (parameter('word'), parameter('loud')) == ('hello', ['true', 'false', 'true'])
assert tenv.config_suite_specific()['rounds'] == '4'`,
  });
  const run = await lab.run(['-s', 'shared:say@4,hello.conf']);
  expect(run.test('greet')).toMatchObject({ status: 'passed', message: '' });
});
