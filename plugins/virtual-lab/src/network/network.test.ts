import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { privateNetwork } from './private-network.js';
import { preloadLibrary } from './preload.js';

const run = promisify(execFile);
const dir = mkdtempSync(join(tmpdir(), 'network-'));
const cacheDir = join(dir, 'a cache: "odd" $name');
const said = [];
let enter, fallback;

beforeAll(async () => {
  [fallback] = await Promise.all([1, 2].map(() => preloadLibrary('sctp-fallback', cacheDir)));
  enter = await privateNetwork({ cacheDir, log: { log: (line) => said.push(line) } });
});
afterAll(() => rmSync(dir, { recursive: true }));

const inside = async (script, ...args) =>
  (await run(enter[0], [...enter.slice(1), 'sh', '-ec', script, 'sh', ...args], { cwd: dir })).stdout;

it('builds one fallback for parallel callers, and says which SCTP is in use', () => {
  expect(readdirSync(cacheDir, { recursive: true }).filter((path) => path.endsWith('fallback.so'))).toHaveLength(1);
  expect(said).toEqual([expect.stringMatching(/^SCTP: /)]);
});

it('is a new network each time, with multicast, the lab’s addresses and named namespaces', async () => {
  const script = `readlink /proc/self/ns/net; ip netns add phone; ip netns exec phone true; ip netns list
    ip -o route get 239.193.23.1; ip -o route get 198.18.3.4; ip route get 192.0.2.1 2>&1 || true`;
  for (const output of [await inside(script), await inside(script)]) {
    const [namespace, named, multicast, local, outside] = output.split('\n');
    expect(namespace).not.toBe(readlinkSync('/proc/self/ns/net'));
    expect(named).toBe('phone');
    expect(multicast).toMatch(/^multicast .* dev lo/);
    expect(local).toMatch(/^local /);
    expect(outside).toMatch(/Network is unreachable/);
  }
});

it('has SCTP sockets, whichever kernel this is', async () => {
  expect(await inside(`perl -e 'socket(my $s, 2, 1, 132) or die $!; print "open"'`)).toBe('open');
});

it('runs nothing for a parent that has gone', async () => {
  const orphan = run('sh', ['-c', '"$@" echo started; exit', 'sh', ...enter]);
  await expect(orphan).rejects.toMatchObject({ code: 2, stdout: '' });
});

it('gives programs SCTP through the fallback, and tshark packets to decode', async () => {
  const sockets = fileURLToPath(new URL('fixtures/sockets.py', import.meta.url));
  const output = await inside(
    `ln -s "$1" fallback.so
    dumpcap -q -P -i lo -f 'sctp port 2905 and ip[32] = 0' -c 3 -w m3ua.pcap 2>dumpcap.log &
    until grep -qs '^File:' dumpcap.log; do kill -0 $!; sleep 0.05; done
    LD_PRELOAD=$PWD/fallback.so python3 "$2" || kill $!
    wait`,
    fallback,
    sockets,
  );
  expect(output.match(/^ok /gm)).toHaveLength(10);

  const fields = ['ip.src', 'sctp.checksum.status', 'sctp.data_sid', '_ws.col.Info'].flatMap((field) => ['-e', field]);
  const checked = ['-o', 'sctp.checksum:CRC-32C'];
  const { stdout } = await run('tshark', ['-r', join(dir, 'm3ua.pcap'), ...checked, '-T', 'fields', ...fields]);
  expect(stdout.trim().split(/\s*\n/)).toEqual([
    '127.0.0.3\t1\t0x0001\tASPUP',
    '127.0.0.3\t1\t0x0002\tASPUP',
    '127.0.0.2\t1\t0x0000\tASPUP_ACK',
  ]);
});
