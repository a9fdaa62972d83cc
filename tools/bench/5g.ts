import { createLab, type TemporaryLab } from '@cellrig/testkit';
import { CAUSES, FAILING, MISSING } from '../../plugins/virtual-lab/src/5g/fixtures/suites.js';
import { dirOf } from '../../plugins/virtual-lab/src/fixtures/path.js';
import { median, type Figure } from './figure.js';

const PING = ['-s', '5g', '-t', 'ping'];
const ROUNDS = 5;
const FAULT_SECONDS = 10;

type Timed = Awaited<ReturnType<TemporaryLab['demo']>> & { readonly seconds: number };

async function timed(lab: TemporaryLab, args: readonly string[], env = {}): Promise<Timed> {
  const start = performance.now();
  const run = await lab.demo(args, { env });
  return Object.assign(run, { seconds: (performance.now() - start) / 1000 });
}

async function passing(lab: TemporaryLab, args: readonly string[]): Promise<Timed> {
  const run = await timed(lab, args);
  if (run.status !== 0) throw new Error(`${args.join(' ')} failed:\n${run.output}`);
  return run;
}

async function ping(lab: TemporaryLab): Promise<Figure> {
  const times: number[] = [];
  // The first run fills the caches.
  for (let round = 0; round <= ROUNDS; round++) times.push((await passing(lab, PING)).seconds);
  const note = `whole process, median of ${ROUNDS}`;
  return { name: `cellrig demo ${PING.join(' ')}`, value: median(times.slice(1)), unit: 's', atMost: 6, note };
}

async function crowd(lab: TemporaryLab): Promise<Figure[]> {
  const run = await passing(lab, ['-s', '5g_mass']);
  const { kpis } = run.test('register_and_ping');
  return [
    { name: 'cellrig demo -s 5g_mass', value: run.seconds, unit: 's', atMost: 30, note: 'whole process' },
    ...['p50', 'p99'].map((rank) => ({
      name: `a UE of 100 has its session, ${rank}`,
      value: Number(kpis[`session_seconds.${rank}`]),
      unit: 's',
    })),
  ];
}

async function faultsUnderWay(lab: TemporaryLab): Promise<Figure[]> {
  const faults = { killed_upf: 'the UPF is killed', dropped_uplink: 'a firewall drops the GTP-U uplink' };
  const run = await lab.demo(Object.keys(faults).flatMap((test) => ['-s', test]));
  return Object.entries(faults).map(([test, name]) => {
    const { message, seconds, kpis } = run.test(test);
    if (!CAUSES[test]?.test(message)) throw new Error(`${test} did not name its cause:\n${run.output}`);
    const note = 'until the test has failed and its programs have stopped';
    return { name, value: seconds - Number(kpis.fault), unit: 's', atMost: FAULT_SECONDS, note };
  });
}

/** A fault of the machine, made by changing the environment. Not every machine can be given each. */
async function faultAtStart(lab: TemporaryLab, name: string, cause: RegExp, env: object): Promise<Figure[]> {
  const { status, output, seconds } = await timed(lab, PING, env);
  if (status === 0) {
    console.log(`  skipped, since this machine cannot be put into that state: ${name}`);
    return [];
  }
  if (!cause.test(output)) throw new Error(`${name}, and the failure does not say so:\n${output}`);
  return [{ name, value: seconds, unit: 's', atMost: FAULT_SECONDS, note: 'whole process' }];
}

function pathWithout(program: string): string | undefined {
  const dir = dirOf(program);
  const others = process.env.PATH?.split(':').filter((other) => other !== dir);
  return dir === dirOf('sh') ? process.env.PATH : others?.join(':');
}

/** The real Open5GS and UERANSIM of PATH: how long a ping and a crowd take, and how soon a fault shows. */
export default async function fiveG(): Promise<Figure[]> {
  if (MISSING.length > 0) {
    console.log(`  skipped, since PATH lacks ${MISSING.join(', ')}`);
    return [];
  }
  const lab = createLab(FAILING);
  try {
    return [
      await ping(lab),
      ...(await crowd(lab)),
      ...(await faultsUnderWay(lab)),
      ...(await faultAtStart(lab, 'mongod is missing', /PATH lacks mongod/, { PATH: pathWithout('mongod') })),
      ...(await faultAtStart(lab, "the system's libcurl is 7.88", /libcurl 7\.88\S* breaks/, { LD_LIBRARY_PATH: '' })),
    ];
  } finally {
    await lab.dispose();
  }
}
