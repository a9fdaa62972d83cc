import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { History } from '@cellrig/history-db';
import { createLab, startCellrig } from '@cellrig/testkit';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { chromium } from 'playwright-core';
import { SeededLab } from '../../../packages/history-db/src/fixtures/seeded-lab.js';

const KI = '00112233445566778899aabbccddeeff';
const TOKEN = 'a token of some length';
const MARKUP = `"'><img src=x onerror=alert(1)></script>`;

const lab = createLab({
  'main.conf': 'state_dir: state\nreporters: [history]\n',
  'resources.conf': JSON.stringify({
    modem: [MARKUP, 'spare'].map((label, at) => ({ label, type: 'virtual', imsi: `00101000000000${at}`, ki: KI })),
  }),
  'suites/s/suite.conf': 'resources: {modem: [{}]}',
  'suites/both/suite.conf': 'resources: {modem: [{times: 2}]}',
  'suites/both/t.js': 'export default () => {};',
  'suites/s/a #1?.js': `export default async (tenv) => {
    await tenv.run({ name: 'talker', argv: ['echo', 'the key is ${KI}'] });
    tenv.test().setKpis({ [${JSON.stringify(MARKUP)}]: 3 });
    if (process.env.FAIL) throw new Error(${JSON.stringify(`${MARKUP} ${KI}`)});
  };`,
  token: `${TOKEN}\n`,
});

const servers = [];
async function serve(args = [], cwd = lab.dir) {
  const server = startCellrig(['serve', '--port', '0', ...args], { cwd });
  servers.push(server);
  return { server, url: (await server.waitForOutput(/serving (\S+)\n/))[1] };
}

/** Sends the path as it is, which fetch() would tidy. */
const get = (base, path, options = {}) =>
  new Promise((resolve, reject) =>
    request(base, { path, ...options }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') }),
    )
      .on('error', reject)
      .end(),
  );

let browser, page, url, failed;
const [requests, errors] = [[], []];
beforeAll(async () => {
  const history = new History({ file: lab.path('state/history.db') });
  await history.record([...new SeededLab({ seed: 2026, retries: 1, end: Date.now() - 86_400_000 }).recordings()]);
  await history.close();
  expect(await lab.run(['-s', 's'])).toMatchObject({ status: 0 });
  failed = await lab.run(['-s', 's'], { env: { FAIL: '1' } });
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  [{ url }, browser] = await Promise.all([serve(), chromium.launch({ executablePath })]);
  page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(90_000);
  page.on('request', (sent) => requests.push(sent.url()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(url);
  for (const part of ['#equipment', '.grid']) await page.locator(part).waitFor();
});
afterAll(async () => {
  await browser?.close();
  for (const server of servers) server.kill();
  await Promise.all(servers.map(({ result }) => result));
  await lab.dispose();
});

const texts = (selector) => page.locator(selector).allInnerTexts();

describe('in Chromium', () => {
  it('has the equipment and the four findings on the first screen', async () => {
    expect(await texts('#equipment .chip.free')).toEqual([MARKUP, 'spare']);
    expect((await texts('.finding b')).slice(0, 4)).toEqual(['Regression:', 'Bad device:', 'Flaky:', 'KPI shift:']);
    expect(await page.evaluate("document.querySelector('.finding.shift').getBoundingClientRect().bottom")).toBeLessThan(
      720,
    );
  });

  it('shows tests by trial, the newest first and the regression on top', async () => {
    expect((await texts('.grid thead span')).slice(1, 3)).toEqual(['nightly-99', 'nightly-98']);
    const cells = await texts('.grid tbody tr:first-child > *');
    expect([cells[0], cells.slice(1, 8).join('')]).toEqual(['sms:band-0 mo_mt.py', '✕✕✕✕✕✕']);
    await page.getByText('Next').click();
    expect(await texts('nav span')).toEqual(['51 to 61 of 61 tests']);
    await page.goto(url);
  });

  it("draws the shifted KPI first, in the colour scheme's colours", async () => {
    expect(await page.locator('figcaption').first().innerText()).toMatch(/^iperf3\.dl\.mbps shifted/);
    const drawnIn = (rgb) => {
      const canvas = globalThis.document.querySelector('canvas');
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.some((_, at) => at % 4 === 0 && rgb.every((part, index) => data[at + index] === part));
    };
    await page.waitForFunction(drawnIn, [0x0b, 0x5c, 0xad]);
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.waitForFunction(drawnIn, [0x6c, 0xb2, 0xff]);
    expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe('rgb(17, 21, 26)');
  });

  it('follows holders, the queue and devices that go offline, without a reload', async () => {
    expect(await lab.cellrig(['reserve', 's', '--for', '1h', '--note', MARKUP])).toMatchObject({ status: 0 });
    const waiter = lab.start('run', ['-s', 'both']);
    await page.locator('#queue li').waitFor();
    expect(await texts('#queue li')).toEqual([expect.stringMatching(/^1\. both\s.* for 2 modem$/s)]);
    expect([await texts('#holders q'), await texts('#equipment .chip.held')]).toEqual([[MARKUP], [MARKUP]]);
    expect((await get(url, '/metrics')).text).toContain('\ncellrig_queue_length 1\n');
    waiter.kill();
    await waiter.result;
    expect(await lab.cellrig(['offline', 'spare', '--note', 'no antenna'])).toMatchObject({ status: 0 });
    await page.locator('#health li').waitFor();
    expect(await texts('#health li')).toEqual([expect.stringMatching(/^offline modem spare\s+no antenna$/)]);
  });

  it("leads from a filter to a test's page, its report and its log, with text as text and keys masked", async () => {
    await page.getByLabel('Filter tests').fill('#1?');
    await Promise.all([page.waitForURL(/words=/), page.keyboard.press('Enter')]);
    expect(await texts('.finding .cause')).toEqual([`${MARKUP} ***`]);
    expect(await page.locator('img').count()).toBe(0);
    await page.locator('.grid tbody th a').click();
    await page.locator('canvas').waitFor();
    expect([await page.title(), await texts('figure b'), await page.locator('img').count()]).toEqual([
      's a #1?.js',
      [MARKUP],
      0,
    ]);
    await page.locator('.list a').first().click();
    await page.getByText('New failure').waitFor();
    expect(await page.evaluate('origin')).toBe('null');
    await page.locator('header a', { hasText: 'log' }).click();
    expect(await page.locator('body > pre').innerText()).toContain(`${MARKUP} ***`);
  });

  it('has asked no other server for anything, and met no error', () => {
    expect(requests.length).toBeGreaterThan(10);
    expect(requests.filter((sent) => !sent.startsWith(url))).toEqual([]);
    expect(errors).toEqual([]);
  });
});

it('gives Prometheus the lab and its history', async () => {
  const { headers, text } = await get(url, '/metrics');
  expect(headers['content-type']).toContain('text/plain; version=0.0.4');
  expect(text.split('\n')).toEqual(
    expect.arrayContaining([
      'cellrig_source_up{source="history"} 1',
      'cellrig_resources{class="modem",label="spare",state="held"} 0',
      `cellrig_resources_troubled{class="modem",label="\\${MARKUP}"} 0`,
      'cellrig_findings{kind="flaky"} 1',
      'cellrig_test_passed{combination="sms:band-0",test="mo_mt.py"} 0',
      'cellrig_test_kpi{combination="data:band-0",test="load.py",kpi="iperf3.dl.seconds"} 10',
    ]),
  );
});

it("serves a run's masked files, and no others", async () => {
  const run = `/runs/${failed.read('history.id').trim()}`;
  const [stdout] = failed.files(/talker\/stdout$/);
  const test = stdout.split('/').slice(0, 2).join('/');
  const inTest = (path) => join(failed.dir, test, path);
  writeFileSync(inTest('talker/talker.cfg'), KI);
  writeFileSync(inTest('talker/log'), KI);
  for (const name of ['link', 'pipe']) mkdirSync(inTest(name));
  symlinkSync(lab.path('resources.conf'), inTest('link/stdout'));
  execFileSync('mkfifo', [inTest('pipe/stdout')]);
  lab.write({ 'elsewhere/stdout': KI });
  symlinkSync(lab.path('elsewhere'), inTest('away'));

  const base = `${run}/${test.split('/').map(encodeURIComponent).join('/')}`;
  const expected = {
    [`${base}/talker/stdout`]: 200,
    [`${base}/log`]: 200,
    [`${run}/trial.xml`]: 200,
    [`${base}/talker/talker.cfg`]: 403,
    [`${base}/talker/log`]: 403,
    [`${base}/link/stdout`]: 404,
    [`${base}/away/stdout`]: 404,
    [`${base}/pipe/stdout`]: 404,
    [`${run}/../../../elsewhere/stdout`]: 404,
    [`${run}/..%2F..%2F..%2Felsewhere/x/stdout`]: 404,
    [`${run}/%zz`]: 404,
    '/runs/2026-99-0/report.html': 404,
    '/runs/unknown/log': 404,
    '/assets/../../package.json': 404,
    '/': 200,
    '/metrics': 200,
  };
  const answers = await Promise.all(Object.keys(expected).map(async (path) => [path, await get(url, path)]));
  expect(Object.fromEntries(answers.map(([path, { status }]) => [path, status]))).toEqual(expected);
  expect(answers[0][1].text).toBe('the key is ***\n');
  expect(answers.filter(([, { text }]) => text.includes(KI))).toEqual([]);
});

it('only reads, and without a token answers only to a loopback name', async () => {
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect((await get(url, '/', { method: 'POST' })).status).toBe(405);
  expect((await get(url, '/', { headers: { host: '127.0.0.1.example' } })).status).toBe(403);
});

it('needs a token to listen elsewhere, and then asks every visitor for it', async () => {
  const refused = await lab.cellrig(['serve', '--address', '0.0.0.0'], { under: ['unshare', '-rn'] });
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('needs a token') });

  const guarded = await serve(['--token-file', 'token']);
  const statusWith = async (authorization, path = '/metrics') =>
    (await get(guarded.url, path, { headers: { authorization } })).status;
  const wrong = ['', 'Bearer', `Bearer ${TOKEN}x`, `Basic ${btoa(`${TOKEN}:`)}`];
  expect(await Promise.all(wrong.map((one) => statusWith(one)))).toEqual([401, 401, 401, 401]);
  expect([await statusWith('', '/runs/x/log'), await statusWith(`Bearer ${TOKEN}`)]).toEqual([401, 200]);
  const visitor = await browser.newPage({ httpCredentials: { username: 'anyone', password: TOKEN } });
  await visitor.goto(`${guarded.url}?words=%231`);
  await visitor.locator('.grid td a').click();
  await visitor.locator('header a', { hasText: 'log' }).click();
  expect(await visitor.locator('body > pre').innerText()).toContain('FAIL s');
  guarded.server.kill();
  expect(await guarded.server.result).toMatchObject({ status: 0, stderr: '' });
});

it('shows the equipment while the history cannot be read', async () => {
  const other = createLab({
    'resources.conf': 'ip_address: [{addr: 127.0.0.9}]',
    'state/history.db': 'words '.repeat(99),
  });
  try {
    const broken = await serve([], other.dir);
    expect((await get(broken.url, '/')).text).toMatch(/127\.0\.0\.9[^]*results cannot be shown: .*not a database/);
    const { text } = await get(broken.url, '/metrics');
    expect(text).toContain('cellrig_source_up{source="history"} 0');
    expect(text).not.toContain('cellrig_findings');
  } finally {
    await other.dispose();
  }
});
