import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createLab, type TemporaryLab } from '@cellrig/testkit';

/** Which program runs: cellrig, or the osmo-gsm-tester of this checkout. */
export type Tool = 'cellrig' | { readonly peer: string };

const TYPESCRIPT = `import { existsSync, writeFileSync } from 'node:fs';
export default async (tenv) => {
  const began = Date.now();
  writeFileSync(process.env.TURN + '.began', began + ' ' + (await tenv.msisdn()));
  while (!existsSync(process.env.TURN + '.over')) await new Promise((resolve) => setTimeout(resolve, 10));
  writeFileSync(process.env.TURN + '.ended', String(Date.now()));
};`;

const PYTHON = `import os, pathlib, time
from osmo_gsm_tester.testenv import *
began, turn = time.time() * 1000, os.environ['TURN']
pathlib.Path(turn + '.began').write_text('%d %s' % (began, tenv.msisdn()))
while not os.path.exists(turn + '.over'):
    time.sleep(0.01)
pathlib.Path(turn + '.ended').write_text('%d' % (time.time() * 1000))
`;

// The tools exclude each other only if they hash an entry alike, so this one has numbers, booleans and nested lists.
const RESOURCES = `
ip_address: [{ addr: 127.0.42.2 }]
bts:
- { label: Zelle ä, type: osmo-bts-virtual, band: GSM-1800, addr: 127.0.42.9, ipa_unit_id: 0x10, direct_pcu: yes,
    ciphers: [a5_1, a5_0], trx_list: [{ nominal_power: 10 }, { nominal_power: '011' }] }
`;
const SUITE = 'resources: { ip_address: [{ times: 1 }], bts: [{ times: 1 }] }';

/** A lab with room for one run at a time, which both tools can use. Nothing is ever sent to its addresses. */
export function scarceLab(): TemporaryLab {
  return createLab({
    'main.conf': 'state_dir: ./state\nsuites_dir: [./suites]\nscenarios_dir: [./scenarios]\n',
    'resources.conf': RESOURCES,
    'defaults.conf': '',
    'suites/ts/suite.conf': SUITE,
    'suites/ts/turn.ts': TYPESCRIPT,
    'suites/py/suite.conf': SUITE,
    'suites/py/turn.py': PYTHON,
  });
}

interface Turn {
  readonly waits: () => Promise<unknown>;
  readonly result: Promise<{ status: number | null; output: string }>;
}

function startTurn(lab: TemporaryLab, tool: Tool, name: string): Turn {
  const env = { TURN: lab.path('turns', name) };
  if (tool === 'cellrig') {
    const run = lab.start('run', ['-s', 'ts'], { env });
    return { waits: () => run.waitForOutput(/WAIT/), result: run.result };
  }
  lab.write({ [`turns/${name}/checksums.md5`]: '' });
  const args = [join(tool.peer, 'src/osmo-gsm-tester.py'), env.TURN, '-c', lab.path('main.conf'), '-s', 'py'];
  const child = spawn('/usr/bin/python3', ['-Bu', ...args], { env: { ...process.env, ...env }, timeout: 120_000 });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text: Buffer) => (output += text.toString()));
  const result = once(child, 'close').then(() => ({ status: child.exitCode, output }));
  return { waits: () => meanwhile(result, () => output.includes('Waiting until')), result };
}

async function meanwhile(result: Turn['result'], condition: () => boolean): Promise<void> {
  while (!condition()) {
    const ended = await Promise.race([result, sleep(20)]);
    if (ended) throw new Error(`a run ended too early:\n${ended.output}`);
  }
}

/**
 * The milliseconds from the end of one run's test to the start of the waiting run's. Throws unless the second was
 * kept out until then, both passed, their phone numbers are consecutive, and nothing stays reserved.
 */
export async function handover(lab: TemporaryLab, from: Tool, to: Tool, pauseMs: number): Promise<number> {
  const read = (file: string): number[] => readFileSync(lab.path('turns', file), 'utf8').split(' ').map(Number);
  rmSync(lab.path('turns'), { recursive: true, force: true });
  lab.write({ 'turns/second.over': '' });

  const first = startTurn(lab, from, 'first');
  await meanwhile(first.result, () => existsSync(lab.path('turns/first.began')));
  const second = startTurn(lab, to, 'second');
  await second.waits();
  await sleep(pauseMs);
  lab.write({ 'turns/first.over': '' });
  for (const { status, output } of await Promise.all([first.result, second.result])) {
    if (status !== 0) throw new Error(`a run failed:\n${output}`);
  }

  const [[, number = NaN], [ended = NaN]] = [read('first.began'), read('first.ended')];
  const [began = NaN, nextNumber] = read('second.began');
  const left = readFileSync(lab.path('state/reserved_resources.state'), 'utf8');
  if (!(began >= ended)) throw new Error('two runs had the same equipment at once');
  if (nextNumber !== number + 1) throw new Error(`MSISDN ${String(nextNumber)} came after ${number}`);
  if (left !== '{}\n') throw new Error(`still reserved:\n${left}`);
  return began - ended;
}
