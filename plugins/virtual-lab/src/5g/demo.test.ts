// The 5G drivers and suites on the real Open5GS, UERANSIM and mongod of PATH.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { afterEach, describe, expect, it } from '@jest/globals';
import { createLab } from '@cellrig/testkit';
import { CAUSES, FAILING, MISSING, suite, SUITE_CONF } from './fixtures/suites.js';

const TIMEOUT_MS = 10 * 60_000;
const each = (names) => names.flatMap((name) => ['-s', name]);
const failures = (run) => run.tests.filter(({ status }) => status === 'failed').map(({ message }) => message);

/** What UERANSIM writes when it is left to itself. */
const UERANSIM_FILES = ['/tmp/UERANSIM.proc-table', '/etc/iproute2/rt_tables'];
const isNewer = (path, time) => existsSync(path) && statSync(path).mtimeMs >= time;

let lab;
afterEach(() => lab?.dispose());

(MISSING.length === 0 ? describe : describe.skip)('on the real Open5GS and UERANSIM, from PATH', () => {
  const real = (name, body) => it(name, body, TIMEOUT_MS);

  real('the stock suites pass side by side, and leave nothing on the machine', async () => {
    lab = createLab();
    const began = Date.now();
    const run = await lab.demo([...each(['5g', '5g_reject', '5g_idle']), '-j', '2']);
    expect(failures(run)).toEqual([]);
    expect(run.tests).toHaveLength(11);
    expect(run.read('report.html')).toContain('Registration reject (5GS services not allowed)');
    expect(UERANSIM_FILES.filter((path) => isNewer(path, began))).toEqual([]);
    expect(run.files(/WiredTiger|\.wt$/)).toEqual([]);
    const databases = run.read('log').match(/(?<=--dbpath )\S+/g);
    expect(databases.map(existsSync)).toEqual(run.tests.map(() => false));
    const pids = run.read('log').match(/(?<=open5gs-udrd\S+ started on \S+ pid )\d+/g);
    expect(pids.filter((pid) => isNewer(`/dev/shm/mongoc-${pid}`, began))).toEqual([]);
    expect(await lab.leftovers()).toEqual([]);
  });

  real('a failure begins with its cause, or with the hop at which the packets stop', async () => {
    lab = createLab(FAILING);
    const run = await lab.demo(each(Object.keys(CAUSES)));
    expect(run.tests.map(({ message }) => message)).toEqual(Object.values(CAUSES).map(expect.stringMatching));
  });

  real('each function can be restarted under a UE, which then registers and pings again', async () => {
    const body = `await attach5g(tenv, gnb, ue);
      for (const name of core.networkFunctions()) {
        await ue.disconnect();
        await core.networkFunction(name).restart();
        if (name === 'amf') await gnb.stop().then(() => gnb.start(core));
        await attach5g(tenv, gnb, ue);
        await ping5g(ue, core, { count: 1 });
      }`;
    lab = createLab(suite('restarts', body));
    expect((await lab.demo(['-s', 'restarts'])).test('restarts')).toMatchObject({ status: 'passed', message: '' });
  });

  real('a UE gets one more session and gives it back, and is refused a DNN that it has not subscribed', async () => {
    const body = `await attach5g(tenv, gnb, ue);
      const { id, addr } = await ue.sessionEstablish({ dnn: 'second' });
      await ping5g(ue, core, { count: 1, source: addr });
      await ue.sessionRelease(id);
      assert.deepEqual((await ue.sessions()).map(({ addr }) => addr), [ue.getAssignedAddr()]);
      await ping5g(ue, core, { count: 1 });
      await ue.disconnect();
      await assert.rejects(attach5g(tenv, gnb, ue, { sessions: [{ dnn: 'third' }] }), { message: /no session.*DNN/ });`;
    lab = createLab(suite('sessions', body, 'config: { core5g: { dnns: [internet, second] } }'));
    expect((await lab.demo(['-s', 'sessions'])).test('sessions')).toMatchObject({ status: 'passed', message: '' });
  });

  real("no file of a run has a SIM's keys, even at the level trace", async () => {
    const [ki, opc] = ['0f1e2d3c4b5a69788796a5b4c3d2e1f0', 'a1b2c3d4e5f60718293a4b5c6d7e8f90'];
    const conf = `config: { core5g: { log_level: trace } }\nmodifiers: { modem: [{ ki: ${ki}, opc: ${opc} }] }`;
    lab = createLab(suite('keys', 'await attach5g(tenv, gnb, ue);', conf));
    const run = await lab.demo(['-s', 'keys']);
    expect(failures(run)).toEqual([]);
    expect(run.read(/nr-ue_nr-ue-1\/nr-ue\.yaml$/)).toContain('key: ***');
    expect(run.read(/open5gs\.pcap$/)).toContain('encPermanentKey');
    // A hex dump breaks a key into lines of 16 characters, or spaces it out.
    const pieces = [ki, opc].flatMap((hex) => Array.from({ length: 17 }, (_, at) => [...hex.slice(at, at + 16)]));
    const key = new RegExp(pieces.map((piece) => piece.join(' ?')).join('|'), 'i');
    expect(run.files().filter((file) => key.test(run.read(file)))).toEqual([]);
  });

  real('a Python test has all of it', async () => {
    const test = readFileSync(new URL('fixtures/whole_api.py', import.meta.url), 'utf8');
    lab = createLab({ 'suites/python/suite.conf': SUITE_CONF, 'suites/python/whole_api.py': test });
    const run = await lab.demo(['-s', 'python']);
    expect(run.test('whole_api')).toMatchObject({ status: 'passed', message: '' });
    expect(run.read(/amf\.yaml$/)).toContain('amf_name: from-a-mapping');
    expect(run.read(/smf\.yaml$/)).toContain('mtu: 1380');
  });
});
