import { once } from 'node:events';
import { createServer } from 'node:net';
import { CellrigError } from '@cellrig/core';
import { describe, expect, it } from '@jest/globals';
import { firstStop } from './fixtures/first-stop.js';
import { runScript } from './fixtures/run-script.js';
import { prewarm } from './prewarm.js';

/** A test whose body begins on line 3. */
const script = (...body) => ({
  'case.ts': ["import assert from 'node:assert/strict';", 'export default async function (tenv) {', ...body, '}'].join(
    '\n',
  ),
});

class Phone {
  volume = 1;
  imsi() {
    return '901700000000001';
  }
  async smsSend() {
    return this;
  }
}

describe('a script test', () => {
  it('gets copies of data, and handles with their identity for the rest', async () => {
    const phone = new Phone();
    const { error, log } = await runScript(
      script(`
        const data = [undefined, null, NaN, 2n ** 70n, 'a\\n\\u2028ü'.repeat(99999), Buffer.of(0, 255), /a+/gi,
          new Date(5), new Map([[1, new Set('a')]]), { type: 'object', id: 1 }, JSON.parse('{"__proto__": 1}')];
        assert.deepEqual(tenv.echo(data), data);
        const phone = await tenv.modem();
        assert.equal(phone.imsi(), '901700000000001');
        assert.ok(phone.smsSend() instanceof Promise);
        assert.equal(await phone.smsSend(), phone);
        assert.ok(tenv.isPhone({ phone }));
        phone.volume = 7;
        assert.deepEqual({ ...phone }, { volume: 7 });
        assert.deepEqual(['imsi' in phone, 'fax' in phone, phone.fax], [true, false, undefined]);
        for (const own of [new (class Own {})(), () => 1]) assert.equal(tenv.echo(own), own);
        assert.equal(await tenv.twice(async (n) => n + phone.volume), 15);
        assert.equal(tenv.adder(2)(3), 5);
        const mine = new (class Mine extends Error {})();
        await assert.rejects(tenv.twice(() => { throw mine; }), (error) => error === mine);
        const loop = []; loop.push(loop);
        assert.throws(() => tenv.echo(loop), /contains itself/);
        await assert.rejects(tenv.refuse(), { name: 'CellrigError', code: 'rejected', message: 'no' });
        console.log(phone, \`\${phone}\`);`),
      () => ({
        echo: (value) => value,
        modem: async () => phone,
        isPhone: (given) => given.phone === phone,
        twice: async (step) => step(await step(1)),
        adder: (a) => (b) => a + b,
        refuse: () => Promise.reject(new CellrigError('rejected', 'no')),
      }),
    );
    expect(error).toBeUndefined();
    expect(phone.volume).toBe(7);
    expect(log).toEqual(['Phone Phone']);
  });

  it.each(['ts', 'js', 'mjs'])('imports from lib/ as .%s, and logs both streams', async (extension) => {
    const { error, log } = await runScript({
      [`case.${extension}`]: `import { Band } from './lib/band.ts';
        export default async () => { console.log(Band.Low); process.stderr.write('no line feed'); };`,
      'lib/band.ts': 'export enum Band { Low = 900 }',
    });
    expect(error).toBeUndefined();
    expect(log.sort()).toEqual(['900', 'no line feed']);
  });

  it.each([
    ['throws', 'throw new RangeError("too far");', /^too far$/],
    ['misspells a method', '(await tenv.modem()).smsSnd();', /^Phone has no "smsSnd". Did you mean "smsSend"\?$/],
    ['misspells a factory', 'await tenv.modme();', /^tenv has no "modme". Did you mean "modem"\?$/],
    ['waits in vain', 'await tenv.wait();', /^waited in vain$/],
    ['leaves a rejection unhandled', 'Promise.reject(new Error("dropped"));', /^dropped$/],
    ['throws in a timer', 'await new Promise(() => setTimeout(() => { throw new Error("late"); }));', /^late$/],
    ['exits', 'process.exit(0);', /called process.exit\(0\)/],
  ])('fails at its own line when it %s', async (_, line, message) => {
    const { error, frames } = await runScript(script('const n: number = 1;', line), () => ({
      modem: async () => new Phone(),
      wait: () => Promise.reject(new CellrigError('timeout', 'waited in vain')),
    }));
    expect(error.message).toMatch(message);
    expect(frames[0]).toMatch(/case\.ts:4:/);
    expect(frames.filter((frame) => !frame.includes('case.ts'))).toEqual([]);
  });

  it('is told what a test looks like when it exports none', async () => {
    const { error } = await runScript({ 'case.ts': 'export const test = 1;' });
    expect(error.message).toMatch(/^case\.ts has no default export\. .*export default async function/);
  });

  it.each([
    ['const = 1;', /lib\/shared\.ts:2:7: Unexpected token$/],
    ['let twice; let twice;', /lib\/shared\.ts: Identifier 'twice' has already been declared/],
    ["import './none.ts';", /lib\/shared\.ts:2: cannot import ".\/none.ts": there is no file /],
    ["import 'no-such-package';", /lib\/shared\.ts:2: cannot import "no-such-package": no such package/],
    ["import { fax } from 'node:fs'; fax();", /lib\/shared\.ts:2: "node:fs" exports no "fax"$/],
  ])('is told the place of %s', async (line, message) => {
    const { error } = await runScript({ 'case.ts': "import './lib/shared.ts';", 'lib/shared.ts': `\n${line}` });
    expect(error.message).toMatch(message);
  });

  it('imports each module once, whatever its kind and spelling', async () => {
    const { error, log } = await runScript({
      'case.ts': `\uFEFFimport { CellrigError, type Modem } from '@cellrig/core';
        import { Unused } from 'only-types';
        import { count } from './lib/counter.js';
        import old from './lib/old.js';
        import data from './lib/data.json';
        import installed from 'installed';
        const [a, b] = await Promise.all([import('./lib/a #1.mjs'), import('./lib/b')]);
        export default (_: Modem | Unused) =>
          console.log(count(), a.n + b.n, old.n, data.n, installed, CellrigError.name, import.meta.filename.slice(-7));`,
      'lib/counter.ts': 'let n = 0; export const count = (): number => ++n;',
      'lib/a #1.mjs': "import { count } from './counter.ts'; export const n = count();",
      'lib/b/index.ts': "import { count } from '../counter'; export const n = count();",
      'lib/old.js': 'module.exports = { n: 4 };',
      'lib/data.json': '{ "n": 5 }',
      'node_modules/installed/index.js': 'module.exports = 6;',
    });
    expect(error).toBeUndefined();
    expect(log).toEqual([expect.stringMatching(/^3 3 4 5 6 _?CellrigError case\.ts$/)]);
  });

  it('quotes the expression of a failed assertion', async () => {
    const { error } = await runScript(script('const n: number = 1;', '  assert.ok(n > 1);'));
    expect(error.message).toContain('assert.ok(n > 1)');
  });

  it('waits for a debugger, on another port if the usual one is taken, and stops it at its first line', async () => {
    const squatter = createServer().listen(9229, '127.0.0.1');
    await once(squatter, 'listening').catch(() => 'someone else has taken it');
    let shown;
    const onLog = (line) => {
      const address = /node inspect (\S+)/.exec(line)?.[1];
      if (address) shown = firstStop(address);
    };
    const { error } = await runScript(script('const n: number = 1;'), undefined, { debug: true, onLog });
    squatter.close();
    expect(error).toBeUndefined();
    expect(await shown).toMatch(/case\.ts:3\n.*> 3 const n = 1;/s);
  });

  it('fails with its last output when its process is killed', async () => {
    const { error } = await runScript(script('console.log("last words"); process.kill(process.pid, "SIGKILL");'));
    expect(error).toMatchObject({ code: 'process-died', message: expect.stringMatching(/SIGKILL.*last words/s) });
  });

  it('runs its deferred callbacks after its end, last first', async () => {
    const { log } = await runScript(
      script('for (const n of [1, 2]) tenv.defer(async () => console.log(n));', 'console.log(0);'),
    );
    expect(log).toEqual(['0', '2', '1']);
  });

  it('shows where it stood at an abort, and still runs its deferred callbacks', async () => {
    const reason = new CellrigError('process-died', 'osmo-bsc died');
    const { error, frames, log } = await runScript(
      script('tenv.defer(() => console.log("tidied"));', 'await tenv.hang();'),
      (context) => ({ hang: () => new Promise(() => context.fail(reason)) }),
    );
    expect(error).toBe(reason);
    expect(frames[0]).toMatch(/case\.ts:4:/);
    expect(log).toEqual(['tidied']);
  });

  it('is killed when it spins through an abort', async () => {
    const { log, cleanupErrors } = await runScript(
      script('console.log(process.pid); tenv.defer(() => 1); tenv.timeOut(); for (;;);'),
      (context) => ({ timeOut: () => context.fail(new Error('timeout')) }),
    );
    expect(cleanupErrors).toMatchObject([{ code: 'timeout' }]);
    expect(() => process.kill(Number(log[0]), 0)).toThrow('ESRCH');
  });

  it('takes the spare process, which disposing then leaves alone', async () => {
    process.env.CELLRIG_SPARE = 'early';
    const dispose = prewarm();
    process.env.CELLRIG_SPARE = 'late';
    const { log } = await runScript(script('tenv.dispose(); console.log(process.env.CELLRIG_SPARE);'), () => ({
      dispose,
    }));
    expect(log).toEqual(['early']);
  });
});
