// npm run stress -- [--store file|etcd] [--processes 50] [--reservations 2000] [--seed 1]
import { parseArgs } from 'node:util';
import { stress } from './stress.js';

const { values } = parseArgs({
  options: {
    store: { type: 'string', default: 'file' },
    processes: { type: 'string', default: '50' },
    reservations: { type: 'string', default: '2000' },
    seed: { type: 'string', default: '1' },
  },
});
const { store, seed } = values;
const [processes, reservations] = [Number(values.processes), Number(values.reservations)];
if ((store !== 'file' && store !== 'etcd') || !(processes >= 1 && reservations >= 1)) {
  console.error('--store is file or etcd, and --processes and --reservations are numbers from 1 up');
  process.exit(2);
}

const startedAt = performance.now();
const report = await stress({ store, processes, reservations, seed });
console.log({ store, processes, seed, seconds: Math.round((performance.now() - startedAt) / 1000), ...report });
const { doubleOwners, repeatedMsisdns, leftReserved, leftRunning, faults } = report;
process.exitCode = [doubleOwners, repeatedMsisdns, leftReserved, leftRunning, faults].flat().length > 0 ? 1 : 0;
