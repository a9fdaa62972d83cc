import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { OSMO_BTS_STAND_IN, StationLab, type SshMachine } from '@cellrig/testkit/stand-ins';

const LABEL = `sysmo 'BTS' "1002" $(touch pwned)`;
const HANG = `await bts.start(); await bsc.waitForBts(bts); tenv.log('on the air'); await tenv.sleep(90);`;
const PASSED = { status: 'passed', message: '' };

let lab: StationLab;
let board: SshMachine;

async function sysmoBts() {
  const machine = await lab.network.sshMachine({ busybox: true });
  machine.install('/lib/firmware/sysmobts-v2.bit', 'FPGA image');
  machine.install('/lib/firmware/sysmobts-v2.out', 'DSP image');
  for (const loader of ['/dev/fpgadl_par0', '/dev/dspdl_dm644x_0']) machine.install(loader, '');
  return machine;
}

const entryOf = ({ addr }: SshMachine, more = {}) => ({ label: LABEL, type: 'osmo-bts-sysmo', addr, ...more });

async function untilIdle(machine: SshMachine) {
  while (machine.processes().length > 0) await sleep(50, undefined, { ref: false });
}

beforeAll(async () => {
  lab = await StationLab.create();
  await lab.pack('osmo-bts-sysmo', { 'bin/osmo-bts-sysmo': OSMO_BTS_STAND_IN }, 'osmo-bts');
  await lab.pack('osmo-pcu-sysmo', {}, 'osmo-pcu');
  board = await sysmoBts();
});
afterAll(() => lab.close());

it('deploys the station and its PCU, loads the firmware, and uploads nothing the second time', async () => {
  const first = await lab.run(
    entryOf(board, { direct_pcu: true }),
    `await bts.start(); await bsc.waitForBts(bts);
     await tenv.wait('ready', () => bts.readyForPcu()); await (await bts.pcu()).start();
     await (await bts.process).waitForOutput(/PCU socket connected/);`,
  );
  expect(first.test('test')).toMatchObject(PASSED);
  expect(first.read('log').match(/uploading \S+/g)).toEqual(['uploading osmo-bts-sysmo', 'uploading osmo-pcu-sysmo']);
  expect(first.read(/osmo-bts-sysmo_[^/]*\/stdout$/)).toContain('--pcu-direct');
  expect(readFileSync(board.path('/dev/fpgadl_par0'), 'utf8')).toBe('FPGA image');
  expect(readFileSync(board.path('/dev/dspdl_dm644x_0'), 'utf8')).toBe('DSP image');
  expect(board.sshdLog().match(/Accepted/g)).toHaveLength(1);

  const second = await lab.run(entryOf(board));
  expect(second.test('test')).toMatchObject(PASSED);
  expect(second.read('log')).not.toContain('uploading');
  expect(second.read('log')).not.toContain('killing it');
  expect(second.read(/osmo-bts-sysmo_[^/]*\/stdout$/)).not.toContain('--pcu-direct');
  await untilIdle(board);
});

it('starts no louder than max_power_red allows, and gives both programs real-time priority where it may', async () => {
  const generous = await sysmoBts();
  generous.install('/opt/bin/chrt', '#!/bin/sh\n');
  // The stand-in cannot grant what its chrt promises, so the lines are taken out once they have been seen.
  const run = await lab.run(
    entryOf(generous, { trx_list: [{ nominal_power: 37, max_power_red: 24 }] }),
    `const see = (name) => (text) => text.replace(/cpu-sched\\n (.*)\\n/, (_, policy) => (tenv.log(name, policy), ''));
     bts.editConfig(see('station:')); bts.pcu().editConfig(see('PCU:'));
     await bts.start(); await bsc.waitForBts(bts); await bts.pcu().start();`,
  );
  expect(run.test('test')).toMatchObject(PASSED);
  expect(run.read('log')).toMatch(/station: policy rr 1.*PCU: policy rr 1/s);
  expect(run.read(/osmo-bts-sysmo\.cfg$/)).toContain('power-ramp max-initial -1 dBm');
});

it('fails with its label when the connection is cut, and leaves nothing running at either end', async () => {
  const running = lab.start(entryOf(board), HANG);
  await running.waitForOutput(/on the air/);
  board.cutConnections();
  const { message } = (await running.result).test('test');
  expect(message).toContain(`lost the connection to ${LABEL} (root@${board.addr})`);
  await untilIdle(board);
  expect(await lab.files.leftovers()).toEqual([]);
});

it('leaves nothing running on the station after kill -9 of cellrig', async () => {
  const running = lab.start(entryOf(board), HANG);
  await running.waitForOutput(/on the air/);
  expect(board.processes().map(({ command }) => command)).toContainEqual(expect.stringContaining('osmo-bts-virtual'));
  running.kill('SIGKILL');
  await untilIdle(board);
  expect(await lab.files.leftovers()).toEqual([]);
});

it('is examined by cellrig doctor, which loads no firmware', async () => {
  const board = await sysmoBts();
  board.install('/dev/fpgadl_par0', 'untouched');
  rmSync(board.path('/lib/firmware/sysmobts-v2.out'));
  expect((await lab.doctor(entryOf(board))).findings).toEqual({
    'osmo-bts-sysmo in the trial': 'ok',
    'osmo-pcu in the trial': 'ok',
    'SSH login': 'ok',
    'no osmo-bts-sysmo service': 'ok',
    firmware: 'failure: there is no firmware /lib/firmware/sysmobts-v?.out',
  });
  expect(readFileSync(board.path('/dev/fpgadl_par0'), 'utf8')).toBe('untouched');
});

it.each([
  ['there is no firmware', (machine: SshMachine) => rmSync(machine.path('/lib/firmware/sysmobts-v2.out'))],
  [
    'the login was refused',
    (machine: SshMachine) => writeFileSync(machine.path('/home/root/.ssh/authorized_keys'), ''),
  ],
  [
    'its host key has changed',
    ({ addr }: SshMachine) => writeFileSync(lab.network.knownHostsFile, `${board.addr},${addr} ${board.hostKey}\n`),
  ],
])('fails with its label, goes offline and leaves nothing running when %s', async (reason, spoil) => {
  const broken = await sysmoBts();
  spoil(broken);
  const run = await lab.run(entryOf(broken));
  for (const part of [LABEL, reason]) expect(run.test('test').message).toContain(part);
  expect(run.stdout).toMatch(new RegExp(`OFFLINE bts .*${reason}`));
  await untilIdle(broken);
  expect(await lab.files.leftovers()).toEqual([]);
});
