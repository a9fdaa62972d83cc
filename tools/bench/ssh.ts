import { rmSync } from 'node:fs';
import { OSMO_BTS_STAND_IN, StationLab, type SshMachine } from '@cellrig/testkit/stand-ins';
import { median, type Figure } from './figure.js';

const ROUNDS = 3;

const TIMED_START = `
  const began = performance.now();
  await bts.start();
  await (await tenv.test()).setKpis({ start: performance.now() - began });`;

interface Start {
  readonly milliseconds: number;
  readonly kilobytes: number;
}

async function bytesReceived(board: SshMachine): Promise<number> {
  const statistics = await board.run('ip', '-json', '-statistics', 'link', 'show', 'eth0');
  const [link] = JSON.parse(statistics) as [{ stats64: { rx: { bytes: number } } }];
  return link.stats64.rx.bytes;
}

async function start(lab: StationLab, board: SshMachine): Promise<Start> {
  const before = await bytesReceived(board);
  const test = (await lab.run({ type: 'osmo-bts-oc2g', addr: board.addr }, TIMED_START)).test('test');
  if (test.status !== 'passed') throw new Error(`the station did not start: ${test.message}`);
  return { milliseconds: Number(test.kpis.start), kilobytes: ((await bytesReceived(board)) - before) / 1000 };
}

/** `bts.start()` of a station behind SSH, in a run of its own: on a board that lacks the build, and on one that has it. */
export default async function bench(): Promise<Figure[]> {
  const lab = await StationLab.create();
  try {
    await lab.pack('osmo-bts-oc2g', { 'bin/osmo-bts-oc2g': OSMO_BTS_STAND_IN }, 'osmo-bts');
    const board = await lab.network.sshMachine({ busybox: true });
    // Unpacks the trial on the main unit, which is no part of either figure.
    await start(lab, board);

    const [first, second]: [Start[], Start[]] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      rmSync(board.path('/home/root/.cache'), { recursive: true });
      first.push(await start(lab, board));
      second.push(await start(lab, board));
    }
    const of = (starts: Start[], key: keyof Start): number => median(starts.map((one) => one[key]));
    const note = `median of ${ROUNDS}; OpenSSH and BusyBox across a veth pair, osmo-bts-virtual at the far end`;
    return [
      { name: 'First start of a BTS over SSH', value: of(first, 'milliseconds'), unit: 'ms', note },
      { name: 'Second start on the same host', value: of(second, 'milliseconds'), unit: 'ms', note },
      { name: 'Sent to the host, first start', value: of(first, 'kilobytes'), unit: 'kB' },
      {
        name: 'Sent to the host, second start',
        value: of(second, 'kilobytes'),
        unit: 'kB',
        atMost: 100,
        note: 'login, commands, config and A-bis; no sysroot',
      },
    ];
  } finally {
    await lab.close();
  }
}
