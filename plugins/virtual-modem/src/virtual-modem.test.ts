import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { FAILING, suite } from './fixtures/suites.js';

const PASSING = {
  ...suite(
    'in_call',
    `await network.attach([alice, bob]);
     const call = await connectCall(tenv, alice, bob);
     const [there, back] = await Promise.all([alice.smsSendText(bob, 'Привет 📶'), bob.smsSendText(alice, '€')]);
     await tenv.wait('both texts arrive', () => bob.smsWasReceived(there) && alice.smsWasReceived(back));
     assert.match(await bob.ussdSend('*#100#'), new RegExp(bob.msisdn()));
     const [id] = alice.callIdList();
     assert.ok(alice.callIsActive(id));
     await call.hangUp(alice);
     await assert.rejects(alice.callHangup(id), /has no such call/);`,
  ),
  ...suite(
    'refusals',
    `await assert.rejects(alice.smsSend(bob), { code: 'device', message: /phone-\\d+ cannot send an SMS to \\d+: the phone is off/ });
     await network.attach([alice]);
     assert.equal(alice.isRegistered(['1', '1']), false);
     await assert.rejects(alice.ussdSend('*#999#'), { code: 'rejected', message: /answered the USSD request with error #/ });
     for (const number of ['112', '555']) {
       const id = await alice.callDial(number);
       await tenv.wait('the call fails', () => alice.callState(id) === 'disconnected');
     }
     await assert.rejects(alice.activateContext(), { code: 'device', message: /it is not attached for GPRS/ });`,
  ),
  ...suite(
    'crowd',
    `const driver = await tenv.msDriver();
     const updates = driver.addTest('ul_test');
     await network.hlr.subscriberAdd(alice);
     for (const phone of [alice, bob]) driver.subscriberAdd(phone);
     await driver.runTest();
     const stats = updates.getStats();
     assert.deepEqual([stats.numAttempted, stats.numCompleted], [2, 1]);
     assert.deepEqual([updates.lusLessThan(stats.maxLatency).length, updates.lusLessThan(60).length], [0, 1]);
     assert.match(updates.getResultValues().find(({ label }) => label === bob.label()).failure, /IMSI unknown in HLR/);`,
  ),
};

/** One of each kind, the slowest first. */
const IN_REAL_TIME = ['netreg_mass', 'voice', 'sms:virtual', 'ussd:cipher-a51+band-1900+auth@xor'];
const FAST = [
  'emergency',
  'sms_texts',
  'encryption',
  'netreg',
  'voice:cfg-codec-hr3+mod-bts0-ts-tchh+band-900+cipher-a53+auth@milenage',
  'in_call',
  'refusals',
  'crowd',
];
const choose = (combinations) => combinations.flatMap((combination) => ['-s', combination]);

// A demo's networks have the same PLMN and share one namespace, so a phone that heard another's cell would be refused.
describe('on the real Osmocom programs, several networks at a time', () => {
  const lab = createLab({ ...PASSING, ...FAILING });
  let run, fast;
  beforeAll(async () => {
    run = await lab.demo(['-j', '5', ...choose([...IN_REAL_TIME, 'unknown_imsi', 'wrong_ki', 'dead_msc'])]);
    fast = await lab.fastDemo(['-j', '3', ...choose(FAST)]);
  }, 600_000);
  afterAll(() => lab.dispose());

  it.each([...IN_REAL_TIME, ...FAST])('passes %s', (combination) => {
    const { tests, output } = FAST.includes(combination) ? fast : run;
    const results = tests.filter((test) => test.combination === combination);
    expect(results.length > 0 || output).toBe(true);
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  it.each([
    ['unknown_imsi', 'rejected', /phone-\d+ \(IMSI \d+\) cannot register: .* cause #2, IMSI unknown in HLR/],
    ['wrong_ki', 'rejected', /cannot register: .* cause #3, illegal MS, after authentication/],
    ['dead_msc', 'process-died', /osmo-msc.*SIGKILL/],
  ])('fails %s with the cause', (name, type, message) => {
    expect(run.test(name, name)).toMatchObject({ status: 'failed', type, message: expect.stringMatching(message) });
  });

  it('says why a call has failed', () => {
    expect(fast.output).toMatch(/to 555: cleared with cause #18, no user responding/);
    expect(fast.output).toMatch(/to 112: the cell does not allow emergency calls/);
  });

  it('follows the scenarios', () => {
    const lines = (run.read('log') + fast.read('log')).split('\n');
    const of = (combination) => lines.filter((line) => line.includes(`[${combination}`)).join('\n');
    expect(of('voice:cfg-codec-hr3')).toMatch(/ciphering with A5\/3[^]*on TCH\/H \(ARFCN 2,/);
    expect(of('voice]')).toMatch(/on TCH\/F/);
  });

  it('reports the times of 100 registrations', () => {
    const { kpis } = run.test('register_all');
    expect(kpis['registration.completed']).toBe('100');
    const times = ['min', 'p50', 'p90', 'p95', 'p99', 'max'].map((name) =>
      Number(kpis[`registration.seconds.${name}`]),
    );
    expect(times[0]).toBeGreaterThan(0);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });

  it.each([
    ['radio', /osmo-bts-virtual\.pcap/, 'lapdm'],
    ['A', /osmo-msc\.pcap/, 'bssap'],
  ])('leaves a capture in which tshark finds the SMS on the %s interface, both ways', (_, file, protocol) => {
    const [pcap] = run.files(file).filter((path) => path.startsWith('sms:virtual/'));
    const fields = ['-T', 'fields', '-e', 'gsm_sms.tp-mti', '-e', 'gsm_sms.sms_text'];
    const filter = `${protocol} && (gsm_sms || _ws.malformed)`;
    const found = execFileSync('tshark', ['-r', join(run.dir, pcap), '-Y', filter, ...fields], { stdio: 'pipe' });
    expect(String(found)).toMatch(/^1\t(SMS 1.*)\n0\t\1\n$/);
  });
});

it('names what is wrong with an entry', async () => {
  const lab = createLab({
    'resources.conf': `modem:
      - { type: virtual, auth_algo: milenage, features: [sms, 4g] }
      - { type: osmo-mobile, imsi: '001010000000001', auth_algo: comp128v3, ki: '${'1'.repeat(32)}' }`,
  });
  const { status, output } = await lab.cellrig(['check']).finally(() => lab.dispose());
  expect(status).toBe(2);
  for (const fault of ['needs an imsi', 'needs a ki', 'needs an opc', 'has no 4g'])
    expect(output).toMatch(new RegExp(`resources.conf:2:.*${fault}`));
  expect(output).toMatch(/resources.conf:3:.*has no comp128v3/);
});
