// A process beside each lease, which makes it last exactly as long as the run and its programs.
// It renews the lease while the run is stopped or busy, and revokes it once the run and all its programs have died.
// On its standard input the run writes the time of each renewal. Its descriptor 3 is a pipe that the programs hold open.
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Gateway } from './gateway.js';
import type { Orders } from './keeper.js';
import { decode, type RangeReply } from './protocol.js';
import { GONE, renew, SCHEDULE } from './renewal.js';

const ATTEMPT_MS = 2000;

const { connection, grant, runPid } = JSON.parse(process.env.CELLRIG_KEEPER ?? '') as Orders;
const gateway = new Gateway(connection);
let renewedByRun = 0;
createInterface({ input: process.stdin }).on('line', (time) => (renewedByRun = Number(time)));

/** A run that finds its lease lost ends us. If it has not, it is stuck, and only its death can stop its programs. */
async function keep(): Promise<never> {
  const cause = await renew(gateway, grant, { role: 'keeper', heard: () => renewedByRun });
  // The run may not have had its own turn to ask yet.
  if (cause === GONE) await sleep(grant.ttlMs * SCHEDULE.run.renews * 2);
  if (process.ppid === runPid) process.kill(runPid, 'SIGKILL');
  process.exit(1);
}

async function revoke(): Promise<void> {
  const { kvs = [] } = await gateway.call<RangeReply>('kv/range', grant.range, ATTEMPT_MS);
  for (const { value } of kvs.filter(({ lease }) => lease === grant.leaseId)) {
    await sleep((JSON.parse(decode(value)) as { graceMs?: number }).graceMs ?? 0);
  }
  await gateway.call('lease/revoke', { ID: grant.leaseId }, ATTEMPT_MS);
}

void keep();
await finished(process.stdin);
await finished(new Socket({ fd: 3, writable: false }).resume());
// Each failure turns the gateway to the next member. Should all fail, the lease expires by itself.
for (let attempts = connection.endpoints.length + 1; attempts > 0; attempts--) {
  await revoke().then(
    () => process.exit(0),
    () => undefined,
  );
}
process.exit(1);
