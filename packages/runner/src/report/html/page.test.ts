import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { chromium } from 'playwright-core';

const NETWORK = fileURLToPath(new URL('../../../../../suites/lib/network.ts', import.meta.url));
const WRONG_KI = 'f0e1d2c3b4a5968778695a4b3c2d1e0f';
const MARKUP = '</span></script><img src=x onerror="document.title=1"><script>document.title=2</script>';

const lab = createLab({
  'suites/noisy/suite.conf': '',
  'suites/noisy/a #1?.ts': `export default async function (tenv) {
    tenv.log(${JSON.stringify(MARKUP)});
    await tenv.run({ name: 'flood', argv: ['sh', '-c', 'yes "a line of the flood" | head -c 20000000; echo; echo last drop'] });
    tenv.log('after the flood');
    tenv.test().setKpis({ [${JSON.stringify(MARKUP)}]: { series: [1, 3, 2], delay: { min: 1, max: 4 } } });
  }`,
  'suites/keys/suite.conf':
    'resources: {ip_address: [{times: 6}], bts: [{}], modem: [{type: virtual, auth_algo: comp128v1}]}',
  'suites/keys/wrong_ki.ts': `import { startGsmNetwork } from ${JSON.stringify(NETWORK)};
    export default async function (tenv) {
      const network = await startGsmNetwork(tenv, { configure: ({ msc }) => msc.setAuthentication(true) });
      const phone = await tenv.modem();
      phone.setKi('${WRONG_KI}');
      tenv.log('the HLR gets', phone.ki());
      await network.attach([phone]);
    }`,
});

let browser, page, file;
const requests = [];
beforeAll(async () => {
  file = join((await lab.demo(['-s', 'noisy', '-s', 'keys'])).dir, 'report.html');
  browser = await chromium.launch({
    executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
  });
  page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  await page.click('details:not([open]) summary');
  await page.evaluate('scrollTo(0, 0)');
});
afterAll(async () => {
  await browser?.close();
  await lab.dispose();
});

const keys = () => page.locator('details', { hasText: 'wrong_ki.ts' });
const noisy = () => page.locator('details', { hasText: 'a #1?.ts' });

it('has the cause of a wrong Ki on the first screen, and the failed combination first', async () => {
  const cause = page.locator('.failures pre');
  expect(await cause.textContent()).toMatch(/authentication/i);
  const { y, height } = await cause.boundingBox();
  expect(y + height).toBeLessThan(720);
  expect(await page.locator('h3').allTextContents()).toEqual([
    expect.stringMatching(/^failed keys/),
    expect.stringMatching(/^passed noisy/),
  ]);
});

it('shows the equipment, the timeline and the signalling from phone to HLR', async () => {
  expect(await keys().locator('dl').first().textContent()).toContain('(osmo-bts-virtual)');
  expect(await keys().locator('.timeline .wait.bad').textContent()).toContain('registers');
  expect(await keys().locator('.parties b').allTextContents()).toEqual(['phone', 'BTS', 'BSC', 'MSC', 'HLR']);
  const rejects = await keys()
    .locator('.rungs .bad')
    .evaluateAll((rungs) => rungs.map(({ title }) => title));
  expect(rejects).toEqual(
    expect.arrayContaining(
      ['MSC to BSC', 'BSC to BTS', 'BTS to phone'].map((leg) => `${leg}: Location Updating Reject`),
    ),
  );
});

it('merges the logs by time, and filters them by text and by program', async () => {
  const visible = () => noisy().locator('.lines div:not([hidden]) span').allTextContents();
  await noisy().locator('[type=search]').fill('last drop');
  expect((await visible()).filter((line) => !line.startsWith('dbg'))).toEqual(['last drop']);
  await noisy().locator('[type=search]').fill('');
  const all = await visible();
  expect(all.slice(all.indexOf('last drop'))).toContain('log after the flood');
  await noisy().getByLabel('flood').uncheck();
  expect(await visible()).toContain(`log ${MARKUP}`);
  expect(await visible()).not.toContain('last drop');
});

it('keeps text as text, keys masked and a huge log out, and needs no other file', async () => {
  expect([await page.title(), await page.locator('img').count()]).toEqual(['Failed: debian', 0]);
  expect(await page.content()).toContain('the HLR gets ***');
  expect(await page.content()).not.toContain(WRONG_KI);
  expect(statSync(file).size).toBeLessThan(1 << 20);
  expect(requests).toEqual([pathToFileURL(file).href]);
});

it('plots KPIs, and links to configs and captures that exist', async () => {
  expect([await noisy().locator('polyline').count(), await noisy().locator('figure i').count()]).toEqual([1, 2]);
  const targets = (await page.locator('a[href^="./"]').evaluateAll((links) => links.map(({ href }) => href))).map(
    (url) => fileURLToPath(url),
  );
  expect(targets).toEqual(
    expect.arrayContaining([expect.stringMatching(/osmo-msc\.cfg$/), expect.stringMatching(/\.pcap$/)]),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

it('follows the colour scheme', async () => {
  const background = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    return page.evaluate('getComputedStyle(document.body).backgroundColor');
  };
  expect(await background('dark')).not.toBe(await background('light'));
});
