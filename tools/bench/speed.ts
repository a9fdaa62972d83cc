import { dirname, join } from 'node:path';
import { createLab, debianTrial } from '@cellrig/testkit';
import { median, type Bench, type Figure } from './figure.js';
import { PEER_PYTHON } from './whole-process.js';

const PEER_SUITES = ['encryption', 'voice', 'sms', 'emergency'];
const PEER_SPEED = 40;
const SMS_ROUNDS = 3;

/** A version manager's shim would add its own start to every test. */
const env = { PATH: `${dirname(PEER_PYTHON)}:${process.env.PATH ?? ''}` };

/** The seconds of a whole `cellrig demo`, in which all must pass, and how many tests it has run. */
async function demo(args: readonly string[], speed: number): Promise<{ seconds: number; tests: number }> {
  const lab = createLab();
  try {
    const start = performance.now();
    const { status, output } = await lab.cellrig(['demo', ...args, '--speed', String(speed)], { env });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`${args.join(' ')} failed at speed ${speed}:\n${output.slice(-2000)}`);
    return { seconds, tests: Number(/PASS (\d+) passed/.exec(output)?.[1]) };
  } finally {
    await lab.dispose();
  }
}

function against(name: string, seconds: number, realTime: number, factor: number): Figure {
  const note = `at speed 1: ${realTime.toPrecision(3)} s, ${(realTime / seconds).toFixed(1)} times as long`;
  return { name, value: seconds, unit: 's', atMost: realTime / factor, note };
}

async function sms(): Promise<Figure> {
  const slow: number[] = [];
  const fast: number[] = [];
  for (let round = 0; round < SMS_ROUNDS; round++) {
    slow.push((await demo(['-s', 'sms'], 1)).seconds);
    fast.push((await demo(['-s', 'sms'], 10)).seconds);
  }
  return against('cellrig demo -s sms --speed 10', median(fast), median(slow), 3);
}

async function peerSuites(peer: string): Promise<Figure> {
  const args = ['--suites-dir', join(peer, 'sysmocom/suites'), ...PEER_SUITES.flatMap((suite) => ['-s', suite])];
  const [slow, fast] = [await demo(args, 1), await demo(args, PEER_SPEED)];
  if (fast.tests !== slow.tests) throw new Error(`${slow.tests} tests passed at speed 1, and then ${fast.tests}`);
  return against(`${fast.tests} of osmo-gsm-tester's tests at speed ${PEER_SPEED}`, fast.seconds, slow.seconds, 12);
}

async function timers(): Promise<Figure> {
  const { seconds } = await demo(['-s', 'timers'], 50);
  return { name: 'cellrig demo -s timers --speed 50', value: seconds, unit: 's', atMost: 90 };
}

/** Whole processes on the fast clock. With `--peer` this takes six minutes, half of them for the run in real time. */
const bench: Bench = async ({ peer }) => {
  await debianTrial();
  // This fills the cache with the clock's libraries.
  await demo(['-s', 'bringup'], 2);
  return [await sms(), ...(peer === undefined ? [] : [await peerSuites(peer)]), await timers()];
};
export default bench;
