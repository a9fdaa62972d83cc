import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Ajv } from 'ajv';
import { parse } from 'yaml';

const scratch = createLab({});
const cwd = scratch.path('new');
const read = (file) => readFileSync(join(cwd, file), 'utf8');
beforeAll(async () => expect((await scratch.cellrig(['init', 'new'])).status).toBe(0));
afterAll(() => scratch.dispose());

it('init writes a lab that has no faults and whose test passes', async () => {
  expect(await scratch.cellrig(['check'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(await scratch.cellrig(['run'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 passed'),
  });
});

it('init names the directory plainly, and gives a command that can be pasted', async () => {
  scratch.write({ 'here/note': '' });
  const here = await scratch.cellrig(['init'], { cwd: scratch.path('here') });
  expect(here.stdout).toBe('wrote a lab to the current directory\nTo run its first test: cellrig run\n');
  const { stdout } = await scratch.cellrig(['init', '--plugin', "Bob's $x", '--name', 'pico']);
  const cd = /cd .*?(?= && npm)/.exec(stdout)[0];
  expect(execFileSync('sh', ['-c', `${cd} && ls`], { cwd: scratch.dir, encoding: 'utf8' })).toContain('package.json');
});

it('init overwrites nothing', async () => {
  const before = readdirSync(scratch.dir);
  expect(await scratch.cellrig(['init'])).toMatchObject({ status: 2, stderr: expect.stringContaining('main.conf') });
  for (const command of ['init', 'schema']) {
    const stderr = 'main.conf: cannot write here: a file stands where a directory belongs\n';
    expect(await scratch.cellrig([command, 'main.conf'])).toMatchObject({ status: 2, stderr });
  }
  expect(readdirSync(scratch.dir)).toEqual(before);
});

describe('the JSON Schemas', () => {
  const accepts = (schema, text) =>
    new Ajv({ allowUnionTypes: true, strictTypes: false }).validate(JSON.parse(read(schema)), parse(text));

  it('are named in each file of a new lab, and accept it', () => {
    const files = readdirSync(cwd, { recursive: true }).filter((file) => file.endsWith('.conf'));
    const rejected = files.filter(
      (file) => !accepts(join(dirname(file), /\$schema=(\S+)/.exec(read(file))[1]), read(file)),
    );
    expect([files.length, rejected]).toEqual([6, []]);
  });

  it.each([
    ['resources', "bts: [{type: osmo-bts-trx, ipa_unit_id: '6', osmo_trx: {launch_trx: true}, ciphers: a5_1}]", true],
    ['resources', 'bts: [{band: GSM-180}]', false],
    ['resources', 'bts: [{times: 2}]', false],
    ['suite', "resources: {bts: [{times: 2}]}\nschema: {t: {list: ['uint']}}", true],
    ['suite', 'schema: {n: unit}', false],
    ['scenario', 'modifiers:\n  enb:\n  - num_prb: ${param1}', true],
    ['scenario', 'modifiers: {enb: [{num_prbs: 6}]}', false],
  ])('judge a %s with %s as %s', (name, text, valid) => {
    expect(accepts(`schemas/${name}.json`, text)).toBe(valid);
  });

  it('are what cellrig schema writes', async () => {
    await scratch.cellrig(['schema', 'again'], { cwd });
    expect(read('again/resources.json')).toBe(read('schemas/resources.json'));
  });
});

it.each([
  ['cellrig pl', 'pl', ['plan ', 'plugins ']],
  ['cellrig run --wait', '--wait', ['--wait-timeout ']],
  ['cellrig run -s h', 'h', ['hello']],
  ['cellrig run -s hello:gr', 'gr', ['greeting@']],
  ['cellrig run -s hello -t ', '', ['hello.ts ']],
  ['cellrig demo -s brin', 'brin', ['bringup']],
])('bash completes "%s"', (line, word, expected) => {
  const bin = fileURLToPath(new URL('../../../../node_modules/.bin/cellrig', import.meta.url));
  const script = `source <("$1" completion bash); COMP_WORDS=("$1") COMP_LINE=$2 COMP_POINT=\${#2}
    _cellrig cellrig "$3"; printf '%s\\n' "\${COMPREPLY[@]}"`;
  expect(execFileSync('bash', ['-c', script, 'bash', bin, line, word], { cwd, encoding: 'utf8' })).toBe(
    `${expected.join('\n')}\n`,
  );
});
