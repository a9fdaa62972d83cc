// npm run stress -- [--store file|etcd] [--processes 50] [--reservations 20000] [--seed 1]
import { parseArgs } from 'node:util';
import { stress } from './stress.js';

const { values } = parseArgs({
  options: {
    store: { type: 'string' },
    processes: { type: 'string', default: '50' },
    reservations: { type: 'string', default: '20000' },
    seed: { type: 'string', default: '1' },
  },
});
const { seed } = values;
const stores = (['file', 'etcd'] as const).filter((store) => store === (values.store ?? store));
const [processes, reservations] = [Number(values.processes), Number(values.reservations)];
if (stores.length === 0 || !(processes >= 1 && reservations >= 1)) {
  console.error('--store is file or etcd, and --processes and --reservations are numbers from 1 up');
  process.exit(2);
}

for (const store of stores) {
  const startedAt = performance.now();
  const report = await stress({ store, processes, reservations, seed });
  console.log({ store, processes, seed, seconds: Math.round((performance.now() - startedAt) / 1000), ...report });
  const { doubleOwners, usedOffline, repeatedMsisdns, leftReserved, leftRunning, faults } = report;
  const findings = [doubleOwners, usedOffline, repeatedMsisdns, leftReserved, leftRunning, faults];
  if (findings.flat().length > 0) process.exitCode = 1;
}
