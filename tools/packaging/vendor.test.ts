// A vendor's way through docs/writing-a-driver.md and docs/resource-classes.md, with the code of those pages.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { debianTrial } from '@cellrig/testkit';
import { PrivateNetwork } from '@cellrig/testkit/stand-ins';
import { readCatalog, shortName, withRequired } from '../install/catalog.js';
import { installInto, npm, pack, ROOT } from './packed.js';

const TIMEOUT = 900_000;
const scratch = mkdtempSync(join(tmpdir(), 'cellrig-vendor-'));
const [lab, plugin] = [join(scratch, 'lab'), join(scratch, 'pico')];

/** The code blocks of a page whose first line names a file. */
function blocksOf(page) {
  const blocks = readFileSync(join(ROOT, 'docs', page), 'utf8').matchAll(/^```\w+\n(?:\/\/|#) (\S+)\n(.*?)^```/gms);
  return [...blocks].map(([, path, text]) => ({ path, text, isSource: path.startsWith('src/') }));
}
const [DRIVER, CLASS] = [blocksOf('writing-a-driver.md'), blocksOf('resource-classes.md')];
const inLab = (blocks) => blocks.filter(({ isSource }) => !isSource);

function write(dir, files) {
  for (const { path, text } of files) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
  }
}

/** Runs a command of the lab's own installation, on the private network. */
function installed(...argv) {
  const [command, ...args] = [...network.mainUnit.enter, ...argv];
  const env = { ...process.env, PATH: `${join(lab, 'node_modules/.bin')}:${process.env.PATH}` };
  return new Promise((resolve) => {
    execFile(command, args, { cwd: lab, env }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, output: stdout + stderr }),
    );
  });
}

async function installPlugin() {
  await npm(['pack', `--pack-destination=${scratch}`], plugin);
  await npm(['install', join(scratch, 'acme-pico-0.1.0.tgz')], lab);
}

let network;
beforeAll(async () => {
  network = await PrivateNetwork.create();
  write(lab, [{ path: 'package.json', text: '{ "type": "module" }' }]);
  await installInto(lab, 'osmo-core', 'python');
  expect(await installed('cellrig', 'init', '--plugin', plugin, '--name', '@acme/pico')).toMatchObject({ status: 0 });
  const tarballs = withRequired(readCatalog(), ['@cellrig/testkit']).map(({ name }) => shortName(name));
  await npm(['install', '--no-save', ...(await pack(tarballs, join(scratch, 'tarballs')))], plugin);
}, TIMEOUT);

afterAll(async () => {
  await network.close();
  rmSync(scratch, { recursive: true, force: true });
});

it('the scaffold has the code that the page shows', () => {
  const unindented = (text) => text.replace(/^ +/gm, '');
  const excerpts = DRIVER.filter(({ isSource }) => isSource);
  expect(excerpts).toHaveLength(4);
  for (const { path, text } of excerpts)
    expect(unindented(readFileSync(join(plugin, path), 'utf8'))).toContain(unindented(text));
});

it(
  'the scaffold builds and passes its tests',
  async () => {
    expect(await npm(['test'], plugin)).toMatch(/conforms to the interface.* pass 3\n.* fail 0\n/s);
  },
  TIMEOUT,
);

it(
  'installed in a lab, its key is validated, its station allocated, and its driver started from both languages',
  async () => {
    await installPlugin();
    const withGain = (db) =>
      inLab(DRIVER).map((file) => ({ ...file, text: file.text.replace('gain: 30', `gain: ${db}`) }));
    write(lab, withGain(61));
    expect(await installed('cellrig', 'check')).toEqual({
      status: 2,
      output: expect.stringMatching(/resources\.conf:13.*station_gain.*at most 60 dB/),
    });

    write(lab, withGain(30));
    expect(await installed('cellrig', 'run', await debianTrial(), '-s', 'pico', '--out', 'pico')).toEqual({
      status: 0,
      output: expect.stringMatching(/PASS pico in_python\.py.*PASS pico in_typescript\.ts/s),
    });
    const run = join(lab, 'pico/last_run');
    const outputs = readdirSync(run, { recursive: true }).filter((path) => path.endsWith('/Pico/stdout'));
    expect(outputs.map((path) => readFileSync(join(run, path), 'utf8'))).toEqual(
      Array(2).fill('on the air as unit 7 at 30 dB\n'),
    );
  },
  TIMEOUT,
);

it(
  'a class of its own is allocated, typed, and driven from both languages',
  async () => {
    write(
      plugin,
      CLASS.filter(({ isSource }) => isSource),
    );
    await installPlugin();
    write(lab, inLab([...DRIVER, ...CLASS]));

    // A stand-in for the one of the two attenuators that the suite asks for.
    const heard = [];
    const server = await network.mainUnit.sockets.listen('127.0.43.2', 5025);
    server.on('connection', (socket) =>
      createInterface({ input: socket }).on('line', (line) => heard.push(line) && socket.write('OK\n')),
    );
    const run = await installed('cellrig', 'run', await debianTrial(), '-s', 'fading', '--out', 'fading');
    server.close();
    expect(run).toMatchObject({ status: 0 });
    expect(heard).toEqual(['ATT 60', 'ATT 30']);

    const typed = CLASS.find(({ path }) => path.endsWith('in_typescript.ts'));
    write(lab, [{ path: 'wrong.ts', text: typed.text.replace('(30)', "('30')") }]);
    const { output } = await installed(
      ...[join(plugin, 'node_modules/.bin/tsc'), '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'],
      ...['--typeRoots', join(plugin, 'node_modules/@types'), '--types', 'node'],
      ...[typed.path, 'suites/pico/in_typescript.ts', 'wrong.ts'],
    );
    expect(output).toMatch(/^wrong\.ts\(\d+,\d+\): error TS2345: [^\n]*'string'[^\n]*'number'\.\n$/);
  },
  TIMEOUT,
);
