import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import { parse, stringify } from 'yaml';
import { fingerprintOf } from '../../../packages/core/src/state/fingerprint.js';
import {
  claim,
  KI,
  MODEMS,
  queue,
  quiet,
  summary,
  take,
  until,
} from '../../../packages/core/src/state/fixtures/claims.js';
import { stateStoreContract } from '../../../packages/core/src/state/fixtures/contract.js';
import { killOwners, startOwner } from '../../../packages/core/src/state/fixtures/owner.js';
import openFileStore from './open.js';

const root = fs.mkdtempSync(join(tmpdir(), 'cellrig-state-'));
fs.chmodSync(root, 0o755);
afterAll(() => fs.rmSync(root, { recursive: true }));

let pools = 0;
function newPool() {
  const stateDir = join(root, `pool ${++pools}`);
  return {
    stateDir,
    open: () => openFileStore({}, { stateDir, confDir: root, log: quiet }),
    orders: { module: '@cellrig/state-file', stateDir },
    longSilenceMs: 1200,
  };
}

stateStoreContract(newPool);

describe('a state_dir', () => {
  const LISTINGS = 'reserved_resources.state';
  const LEDGER = 'cellrig/ledger.json';
  let pool, store;
  const path = (file) => join(pool.stateDir, file);
  const read = (file) => fs.readFileSync(path(file), 'utf8');
  const write = (file, text) => {
    fs.mkdirSync(path('cellrig'), { recursive: true });
    fs.writeFileSync(path(file), text);
  };
  const listed = () => parse(read(LISTINGS), { version: '1.1' });
  const theirs = (entry) => ({ ...entry, _hash: fingerprintOf(entry, []).hash, _reserved_by: 'sms:trx-77-1700000000' });
  const owner = (orders, prefix) => startOwner({ ...pool.orders, ...orders }, prefix);
  const editLedger = (fields) => {
    const ledger = JSON.parse(read(LEDGER));
    Object.assign(ledger.reservations[0], fields);
    write(LEDGER, JSON.stringify(ledger));
  };

  beforeEach(async () => {
    pool = newPool();
    store = await pool.open();
  });
  afterEach(async () => {
    await killOwners();
    await store.close();
  });

  it('is not touched by a claim without resources, nor by a look', async () => {
    const lease = await store.reserve(claim('x', []));
    await lease.release();
    expect([lease.picks, await store.list(), fs.existsSync(pool.stateDir)]).toEqual([{ modem: [] }, [], false]);
  });

  describe("in osmo-gsm-tester's format", () => {
    it('lists entries with all scalars as text', async () => {
      const entry = { label: 'a', imsi: '001010', on: 'yes', note: "it's\n- two: lines", list: ['1', { n: '0x1' }] };
      const lease = await take(store, claim('sms:x', ['a'], [entry]));
      const marks = {
        _reserved_by: expect.stringMatching(`^sms:x-${process.pid}-\\d{10}$`),
        _cellrig: expect.any(String),
      };
      expect(listed()).toEqual({ modem: [{ ...theirs(entry), ...marks }] });
      await lease.release();
      expect(read(LISTINGS)).toBe('{}\n');
    });

    it('respects its entries, however old, until they are revoked', async () => {
      write(LISTINGS, stringify({ modem: [theirs({ path: '/a' })], unknown_class: [theirs({ serial: '1' })] }));
      const before = listed();
      await (await take(store, claim('x', ['b']))).release();
      expect(listed()).toEqual(before);

      const waiter = await queue(store, claim('y', ['a']));
      expect(waiter.obstacles).toEqual(['sms:trx (osmo-gsm-tester, pid 77) holds modem a']);
      await store.revoke('sms:trx-77-1700000000');
      await waiter.lease;
    });

    it('moves its entry before an equal one of ours, since it frees the first', async () => {
      await take(store, claim('x', ['a'], [MODEMS[0], MODEMS[0]]));
      write(LISTINGS, stringify({ modem: [...listed().modem, theirs(MODEMS[0])] }));
      await until(() => listed().modem[0]._cellrig === undefined);
      expect(listed().modem).toHaveLength(2);
    });

    it('waits for flock(2) on the lock file, but no longer than it is asked to', async () => {
      write('last_used_msisdn.state', '0041\n');
      const locker = spawn('flock', [path('lock'), 'sh', '-c', 'echo; read _; echo 0099 > last_used_msisdn.state'], {
        cwd: pool.stateDir,
      });
      await once(locker.stdout, 'data');
      const number = store.next('msisdn');
      const signal = AbortSignal.timeout(300);
      await expect(store.reserve(claim('x', ['a']), { signal })).rejects.toMatchObject({ name: 'TimeoutError' });
      locker.stdin.end();
      expect([await number, read('last_used_msisdn.state')]).toEqual(['0100', '0100']);
    });
  });

  it('is locked through the flock program where there is no Perl', async () => {
    const bin = fs.mkdtempSync(join(root, 'bin-'));
    execFileSync('sh', ['-c', 'ln -s "$(command -v flock)" "$(command -v mkfifo)" .'], { cwd: bin });
    write('last_used_msisdn.state', '0041\n');
    const holder = owner({ claim: claim('x', ['a']) }, ['env', `PATH=${bin}`]);
    await holder.says('holding');
    const script = 'echo; sleep 0.3; echo 0099 > last_used_msisdn.state';
    await once(spawn('flock', [path('lock'), 'sh', '-c', script], { cwd: pool.stateDir }).stdout, 'data');
    expect([await holder.next('msisdn'), await store.next('msisdn')]).toEqual(['0100', '0101']);
    await holder.release();
  });

  describe('and the life of an owner', () => {
    it('lets nobody wait for good behind a dead waiter that is far back in the queue', async () => {
      await take(store, claim('x', ['a']));
      const busy = await take(store, claim('y', ['b']));
      for (let count = 0; count < 10; count++) await queue(store, claim('patient', ['a']));
      const dead = owner({ claim: claim('dead', ['b']) });
      await dead.says('waiting');
      const waiter = await queue(store, claim('z', ['b']));
      await dead.kill();
      await busy.release();
      await waiter.lease;
      expect((await summary(store)).slice(-2)).toEqual(['patient waits', 'z holds b']);
    });

    it('sees it across PID namespaces', async () => {
      const holder = owner({ claim: claim('x', ['a']) }, ['unshare', '-rpf']);
      await holder.says('holding');
      const waiter = await queue(store, claim('y', ['a']));
      expect(waiter.obstacles[0]).toContain('pid 1)');
      await holder.kill();
      await waiter.lease;
    });

    it.each([
      ['its pid is in use again', { pid: process.pid }],
      ['the machine has rebooted', { boot: 'earlier' }],
      ['the machine that ran its container has rebooted', { boot: 'earlier', host: 'container', since: 1 }],
    ])('takes it for dead when %s', async (_, fields) => {
      const holder = owner({ claim: claim('x', ['a']) });
      await holder.says('holding');
      await holder.kill();
      editLedger(fields);
      await take(store, claim('y', ['a']));
      expect(fs.readdirSync(path('cellrig')).filter((file) => file.endsWith('.alive'))).toHaveLength(1);
    });

    it("cannot see it on another machine, and so respects that one's run until it is revoked", async () => {
      const holder = owner({ claim: claim('x', ['a']) });
      await holder.says('holding');
      await holder.kill();
      editLedger({ boot: 'another', host: 'elsewhere' });
      const waiter = await queue(store, claim('y', ['a']));
      await store.revoke((await store.list())[0].id);
      await waiter.lease;
    });

    it('clears away what a killed process left half made', async () => {
      write('cellrig/draft.0', 'modem:\n- _ha');
      execFileSync('mkfifo', [path('cellrig/0123.alive')]);
      fs.utimesSync(path('cellrig/0123.alive'), 0, 0);
      await (await take(store, claim('x', ['a']))).release();
      expect(fs.readdirSync(path('cellrig'))).toEqual(['ledger.json']);
    });
  });

  describe('with a damaged file', () => {
    it.each([
      [LISTINGS, `modem:\n- ki: '${KI}\n`, /state:3:1: damaged state file: Missing closing 'quote/],
      [LISTINGS, 'modem:\n- label: a\n', /state:2:3: damaged state file: this entry has no valid _hash/],
      [LISTINGS, 'modem: 5\n', /state:1:1: damaged state file: expected a class with a list/],
      [LISTINGS, 'modem:\n- a\n', /state:2:3: damaged state file: expected an entry/],
      [LISTINGS, 'modem:\n- label: *nowhere\n', /state:2:10: damaged state file: this alias has no anchor/],
      [LISTINGS, '\0\0\0\0', /state:1:1: damaged state file: expected a mapping/],
      [LEDGER, `{"ki": x${KI}"`, /ledger.json: damaged state file: it is not JSON/],
      [LEDGER, '{"version": 1, "reservations": [{}]}', /reservations\[0\] is incomplete/],
      [LEDGER, '{"version": 2}', /reads version 1 of the format, not 2/],
    ])('keeps and explains %s holding %j', async (file, text, message) => {
      write(file, text);
      const error = await store.reserve(claim('x', ['a'])).catch((thrown) => thrown);
      expect(error).toMatchObject({ code: 'state', message: expect.stringMatching(message) });
      expect(error.message).not.toContain(KI.slice(0, 6));
      expect(read(file)).toBe(text);
    });

    it.each(['', '12x', '-1'])('does not start a counter anew from %j', async (text) => {
      write('last_used_msisdn.state', text);
      await expect(store.next('msisdn')).rejects.toThrow(/last_used_msisdn.state:1: damaged state file/);
      expect(read('last_used_msisdn.state')).toBe(text);
    });

    it.each([LISTINGS, LEDGER])('robs nobody when %s is lost', async (file) => {
      const lease = await take(store, claim('x', ['a']));
      await store.hold(claim('repair', ['b']), { seconds: 600 });
      fs.rmSync(path(file));
      expect((await take(store, claim('y', ['abc']))).picks).toEqual({ modem: [2] });
      expect(listed().modem.map(({ label }) => label)).toEqual(['a', 'b', 'c']);
      expect(lease.lost.aborted).toBe(false);
      await lease.release();
      expect(await summary(store)).toEqual(['repair holds b', 'y holds c']);
    });
  });

  it('stays whole on a full disk, and goes on once there is room', async () => {
    fs.mkdirSync(pool.stateDir);
    const mount = 'mount -t tmpfs -o size=256k none "$0" && echo && read _';
    const namespace = spawn('unshare', ['-rm', 'sh', '-c', mount, pool.stateDir]);
    await once(namespace.stdout, 'data');
    try {
      pool.stateDir = `/proc/${namespace.pid}/root${pool.stateDir}`;
      const complaints = [];
      const log = { ...quiet, err: (line) => complaints.push(line) };
      store = await openFileStore({}, { stateDir: pool.stateDir, confDir: root, log });
      const lease = await take(store, claim('x', ['a']));
      await store.next('msisdn');
      const before = [read(LISTINGS), read(LEDGER)];
      expect(() => write('ballast', Buffer.alloc(1 << 20))).toThrow('ENOSPC');

      await expect(store.reserve(claim('y', ['b']))).rejects.toThrow(/no space left.*Nothing was changed/);
      await expect(store.next('lac')).rejects.toThrow('no space left');
      expect(await store.next('msisdn')).toBe('1002');
      expect(complaints).toEqual([]);
      await lease.release();
      expect(complaints).toEqual([expect.stringContaining('cannot record the release')]);
      expect([read(LISTINGS), read(LEDGER)]).toEqual(before);
      expect(await store.list()).toEqual([]);

      fs.rmSync(path('ballast'));
      await take(store, claim('y', ['a']));
      expect(await store.next('lac')).toBe('2');
      await store.close();
    } finally {
      namespace.stdin.end();
    }
  });

  it('follows when it is opened to more users later', async () => {
    await store.next('lac');
    fs.chmodSync(pool.stateDir, 0o1777);
    await take(store, claim('x', ['a']));
    expect(fs.statSync(path('cellrig')).mode & 0o7777).toBe(0o777);
  });

  describe.each([
    ['is open to all', 0o777],
    ['is sticky', 0o1777],
    ['belongs to a group', 0o770],
    ['passes its group on', 0o2770],
  ])('that %s', (_, mode) => {
    it('is shared by users with a strict umask', async () => {
      // Only root can be two users. For anybody else both runs are their own, and the modes tell the rest.
      const isRoot = process.getuid() === 0;
      const as = (uid) => (isRoot ? { uid, groups: [61000] } : {});
      fs.mkdirSync(pool.stateDir);
      if (isRoot) fs.chownSync(pool.stateDir, 0, 61000);
      fs.chmodSync(pool.stateDir, mode);

      const first = owner({ claim: claim('x', ['a']), ...as(61001) });
      await first.says('holding');
      expect(await first.next('msisdn')).toBe('1001');
      const second = owner({ claim: claim('y', ['a']), ...as(61002) });
      await second.says('waiting');
      await first.kill();
      await second.says('holding');
      expect(await second.next('msisdn')).toBe('1002');
      await second.release();

      expect(read(LISTINGS)).toBe('{}\n');
      for (const file of ['lock', LISTINGS, LEDGER, 'last_used_msisdn.state']) {
        expect(fs.statSync(path(file)).mode & 0o777).toBe(mode & 0o666);
      }
    });
  });
});
