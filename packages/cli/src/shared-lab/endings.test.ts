import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createLab } from '@cellrig/testkit';
import { expect, it } from '@jest/globals';

// Three strays: one with both signs of its origin, one with the lease alone, and one with the mark alone.
const STRAYS = `import { spawn } from 'node:child_process';
export default async (tenv) => {
  const detach = async (wrapper) => {
    const script = 'echo $$; exec sleep 600 >/dev/null 2>&1';
    const program = await tenv.run({ name: 'helper', argv: ['sh', '-c', wrapper + ' setsid -f sh -c "$0" | head -1', script] });
    return program.getStdout().trim();
  };
  const pids = [await detach(''), await detach('env -i'), spawn('sleep', ['600'], { detached: true, stdio: 'ignore' }).pid];
  tenv.log('strays', pids.join(), 'run');
  if (process.env.STAY) await tenv.sleep(600);
};`;

const DRIVER = `import { defineResourceClass, types, z } from '@cellrig/core';
const hang = () => new Promise(() => {});
export default { resourceClasses: [defineResourceClass()({ name: 'box', identity: ['label'], schema: z.object({ label: types.str }),
  create: async (context, { label }) => {
    if (label === 'early') context.defer(hang);
    return new (class Box { async start() { await context.sleep(0); context.defer(hang); } })();
  } })] };`;

/** Each of these tests mostly waits, so they run side by side, each on a lab of its own. */
function inLab(title, body) {
  it.concurrent(title, async () => {
    const lab = createLab({
      'main.conf': 'state_dir: state\nplugins: [driver.mjs]',
      'driver.mjs': DRIVER.replace('@cellrig/core', new URL('../../../core/dist/index.js', import.meta.url).href),
      'resources.conf': 'ip_address: [{ addr: 127.0.42.2 }]\nbox: [{ label: early }, { label: late }]',
      'suites/s/suite.conf': 'resources: { ip_address: [{}] }',
      'suites/s/strays.js': STRAYS,
      'suites/idle/suite.conf': 'resources: { ip_address: [{}] }',
      'suites/idle/idle.js':
        "export default async (tenv) => { tenv.log('idling'); if (process.env.STAY) await tenv.sleep(600); };",
      'suites/hang/suite.conf': 'resources: { box: [{ times: 2 }] }',
      'suites/hang/hang.js': 'export default async (tenv) => { await tenv.box(); await (await tenv.box()).start(); };',
    });
    try {
      await body(lab);
    } finally {
      await lab.dispose();
    }
  });
}

function isRunning(pid) {
  try {
    return !/^State:\s*Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
  } catch {
    return false;
  }
}

async function until(condition) {
  while (!condition()) await sleep(20);
}

const staying = { env: { STAY: '1' } };

inLab('ends the strays of a killed run, and no other process, and hands the equipment on', async (lab) => {
  const run = lab.start('run', ['-s', 's'], staying);
  const strays = (await run.waitForOutput(/strays (\S+) run/))[1].split(',');
  // It follows the same pipe, under the same number, but only reads.
  const [pipe] = readdirSync(lab.path('state/cellrig')).filter((name) => name.endsWith('.alive'));
  const script = 'exec 8<"$0"; echo; exec sleep 600';
  const bystander = spawn('sh', ['-c', script, lab.path('state/cellrig', pipe)], { detached: true });
  try {
    await once(bystander.stdout, 'data');
    expect(strays.map(isRunning)).toEqual([true, true, true]);
    run.kill('SIGKILL');
    expect((await lab.run(['-s', 'idle'])).status).toBe(0);
    expect([...strays, bystander.pid].map(isRunning)).toEqual([false, false, false, true]);
  } finally {
    bystander.kill();
  }
});

inLab('ends strays with their test, and names them alone', async (lab) => {
  const run = await lab.run(['-s', 's']);
  const strays = /strays (\S+) run/.exec(run.stdout)[1].split(',');
  expect([run.status, run.stdout.match(/(?<=killed \w+ \(pid )\d+/g).sort()]).toEqual([0, strays.toSorted()]);
  await until(() => !strays.some(isRunning));
});

inLab('kills by force what a dead run has left, when nothing else has', async (lab) => {
  const run = lab.start('run', ['-s', 'idle'], staying);
  await run.waitForOutput(/idling/);
  // A stand-in for a stray whose reaper is gone: it inherits the run's pipe.
  const [pipe] = readdirSync(lab.path('state/cellrig')).filter((name) => name.endsWith('.alive'));
  const fd = openSync(lab.path('state/cellrig', pipe), 'r+');
  const stray = spawn('sleep', ['600'], { stdio: ['ignore', 'ignore', 'ignore', fd] });
  closeSync(fd);
  try {
    run.kill('SIGKILL');
    await run.result;
    expect((await lab.cellrig(['release', 'idle'])).stderr).toContain(
      `sleep (pid ${stray.pid}) was started by the run`,
    );
    expect(await lab.cellrig(['release', '--force', 'idle'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(new RegExp(`killed sleep \\(pid ${stray.pid}\\).*\nreleased idle`)),
    });
  } finally {
    stray.kill();
  }
});

inLab('gives up on a stopped run, names it, and leaves it alive', async (lab) => {
  const run = lab.start('run', ['-s', 'idle'], staying);
  await run.waitForOutput(/idling/);
  run.kill('SIGSTOP');
  const { status, stderr } = await lab.cellrig(['release', '--force', 'idle']);
  run.kill('SIGCONT');
  expect([status, stderr]).toEqual([1, expect.stringContaining(`(pid ${run.pid}, stopped) is the run`)]);
  expect((await run.result).test('idle').type).toBe('lease-lost');
});

inLab('gives up on a lock that another process keeps, and names that', async (lab) => {
  await lab.cellrig(['reserve', 'idle', '--for', '1h']);
  const locker = spawn('sh', ['-c', 'exec 3<"$0"; flock 3; echo; exec sleep 600', lab.path('state/lock')]);
  try {
    await once(locker.stdout, 'data');
    const { status, stderr } = await lab.cellrig(['release', '--force', 'idle']);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(new RegExp(`sleep \\(pid ${locker.pid}\\) keeps .* locked`)),
    ]);
    expect(await lab.leftovers()).toEqual([]);
  } finally {
    locker.kill();
  }
});

inLab('releases the only hold of a combination that a run waits for', async (lab) => {
  await lab.cellrig(['reserve', 'idle', '--for', '1h']);
  const waiter = lab.start('run', ['-s', 'idle']);
  await waiter.waitForOutput(/WAIT/);
  expect((await lab.cellrig(['release', 'idle'])).status).toBe(0);
  expect((await waiter.result).status).toBe(0);
});

inLab('names the device of a clean-up while it hangs, and when it is not waited for', async (lab) => {
  const run = lab.start('run', ['-s', 'hang']);
  await run.waitForOutput(/the clean-up of box late has not finished after/);
  const insisting = setInterval(() => run.kill('SIGINT'), 200);
  await run.waitForOutput(/the clean-up of box early has not finished/).finally(() => clearInterval(insisting));
  expect((await run.result).stdout).toContain('the clean-up of box late has not finished, and is not waited for');
});
