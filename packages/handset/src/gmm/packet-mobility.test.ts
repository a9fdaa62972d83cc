// The test plays the SGSN, with messages of osmo-sgsn 1.9.
import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { decodeMessage, encodeMessage } from '../codec/message.js';
import { hex } from '../codec/octets.js';
import { bytes, checkRobust } from '../fixtures/arbitraries.js';
import { Sim } from '../sim/sim.js';
import { decodeGmm } from './messages.js';
import { PacketMobility } from './packet-mobility.js';
import { PacketSubscriber } from './packet-subscriber.js';

const IMSI = '001010000000002';
/** In 901-70-3-3, with the P-TMSI ec0e29b6, a READY timer of 44 s and an update every 10 minutes. */
const ATTACH_ACCEPT = '0802 01 2a 44 09f107000303 1716 1805f4ec0e29b6';
const UPDATE_ACCEPT = '0809 00 2a 09f107000303 1805f4d8431fa6 1716';
const CHALLENGE = '0812 10 c0 21299627bf81c69c0aae47b419042cbd56 80';
const UMTS_CHALLENGE = `${CHALLENGE} 2810 4c1d6ffc453d00006c3661db1cbddd53`;
const EMPTY_FRAME = '';

const cell = (cellId, rac = 3) => ({
  area: { plmn: { mcc: '901', mnc: '70' }, lac: 3, rac },
  cellId,
  radioCapability: bytes('34'),
});
const pass = (seconds) => jest.advanceTimersByTimeAsync(seconds * 1000);

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

function attaching(algorithm = 'xor') {
  const sim = new Sim({ imsi: IMSI, ki: '0'.repeat(32), opc: '0'.repeat(32), algorithm });
  const identity = (type) => ({ type, value: type === 'imsi' ? IMSI : '0059461438056001' });
  const subscriber = new PacketSubscriber({ sim, identity });
  const outbox = [];
  const user = {
    send: (message) => outbox.push(message ? hex(encodeMessage(message)) : EMPTY_FRAME),
    contexts: () => [5],
    ...Object.fromEntries(['restart', 'recall', 'retain', 'changed', 'log'].map((name) => [name, jest.fn()])),
  };
  const mobility = new PacketMobility(subscriber, user);
  mobility.cover(cell(1));
  mobility.attach();
  const sent = () => outbox.splice(0);
  /** Resolves to the phone's answers. */
  const hear = async (message) => {
    mobility.receive(decodeMessage(bytes(message)));
    await pass(0);
    return sent();
  };
  return { mobility, subscriber, user, sent, hear, request: sent()[0] };
}

async function attached() {
  const all = attaching();
  await all.hear(ATTACH_ACCEPT);
  return all;
}

test('it attaches by its IMSI, answers questions, and takes the TLLI of its P-TMSI', async () => {
  const { mobility, subscriber, hear, request } = attaching();
  expect(request).toBe('080102550071000008091010000000002009f107fffeff0134');
  expect(subscriber.tlli >>> 27).toBe(0b01111);
  expect(await hear('0815 01')).toEqual(['0816080910100000000020']);
  // With a key of zeros, XOR answers with the challenge's four words, folded into one.
  expect(await hear(CHALLENGE)).toEqual(['08130c22023bb2fa23090350491634086500f1']);
  expect(mobility.inService).toBe(false);
  expect(await hear(ATTACH_ACCEPT)).toEqual(['0803']);
  expect([mobility.attachment, mobility.inService, subscriber.tlli]).toEqual([
    { state: 'attached', rac: 3 },
    true,
    0xec0e29b6,
  ]);
});

test('it confirms an acceptance as often as that comes', async () => {
  expect(await (await attached()).hear(ATTACH_ACCEPT)).toEqual(['0803']);
});

test.each([
  ['0804 07', 7, 'rejected the attach with cause #7, GPRS services not allowed'],
  ['0814', undefined, "rejected the authentication. Is the SIM's Ki the one in the HLR?"],
  [UMTS_CHALLENGE, 20, 'failed to prove that it knows the key with cause #20, MAC failure'],
])('after %s it is denied, and asks no more', async (message, cause, reason) => {
  const { mobility, hear, sent } = attaching('milenage');
  await hear(message);
  await pass(600);
  expect(mobility.attachment).toEqual({ state: 'denied', cause, reason: expect.stringContaining(reason) });
  expect(sent()).toEqual([]);
});

test('after a passing fault it tries again', async () => {
  const { mobility, hear, sent } = attaching();
  await hear('0804 11');
  await pass(15);
  expect(sent()).toEqual([expect.stringMatching(/^0801/)]);
  await hear(ATTACH_ACCEPT);
  expect(mobility.attached).toBe(true);
});

test('it asks a silent SGSN five times, and says so', async () => {
  const { mobility, sent, request } = attaching();
  await pass(76);
  expect(sent()).toEqual(Array(4).fill(request));
  expect(mobility.attachment.reason).toBe(
    'its attach failed: the network sent no answer to the attach within 15 s, 5 times',
  );
});

test('in another routing area it updates under a foreign TLLI, with its contexts', async () => {
  const { mobility, subscriber, hear, sent } = await attached();
  mobility.cover(cell(2, 4));
  expect([sent(), subscriber.tlli, mobility.inService]).toEqual([
    ['08087009f107000303013432022000'],
    0xac0e29b6,
    false,
  ]);
  expect(await hear(UPDATE_ACCEPT)).toEqual(['080a']);
  expect([subscriber.tlli, mobility.inService]).toEqual([0xd8431fa6, true]);
});

test('an update that is cut short takes its request back before it begins anew', async () => {
  const { mobility, user, sent } = await attached();
  mobility.cover(cell(2, 4));
  mobility.cover('it is on a dedicated channel');
  expect([user.recall.mock.calls.length, sent().length]).toEqual([1, 1]);
  mobility.cover(cell(2, 4));
  expect(sent()).toEqual([expect.stringMatching(/^0808/)]);
});

test('an SGSN that has lost the phone makes it end its contexts and attach again', async () => {
  const { mobility, user, hear, sent } = await attached();
  mobility.update('normal');
  sent();
  expect(await hear('080b 0a 00')).toEqual([expect.stringMatching(/^0801.*0809101000/)]);
  expect(user.retain).toHaveBeenCalledWith([], expect.stringContaining('#10, implicitly detached'));
});

test('while ready it tells of each new cell. On standby it answers pages, and updates from time to time', async () => {
  const { mobility, sent } = await attached();
  mobility.cover(cell(2));
  expect(sent()).toEqual([EMPTY_FRAME]);
  await pass(45);
  mobility.cover(cell(1));
  mobility.page({ type: 'tmsi', value: 1 });
  expect(sent()).toEqual([]);
  mobility.page({ type: 'tmsi', value: 0xec0e29b6 });
  expect(sent()).toEqual([EMPTY_FRAME]);
  await pass(600);
  expect(sent()).toEqual([expect.stringMatching(/^080873/)]);
});

test('it detaches, and waits for an answer unless it is switched off', async () => {
  const [staying, leaving] = [await attached(), await attached()];
  const done = jest.fn();
  void staying.mobility.detach(false).then(done);
  await leaving.mobility.detach(true);
  expect([staying.sent(), leaving.sent(), done.mock.calls]).toEqual([['080501'], ['080509'], []]);
  await staying.hear('0806 00');
  expect([staying.mobility.attachment.state, done.mock.calls.length]).toEqual(['detached', 1]);
});

test.each([
  ['01 250a', 'attaching'],
  ['02 2507', 'denied'],
  ['03', 'attached'],
])('the detach 0805 %s by the network leaves it %s', async (body, state) => {
  const { mobility, hear } = await attached();
  expect([(await hear(`0805 ${body}`))[0], mobility.attachment.state]).toEqual(['0806', state]);
});

test('an unknown message gets a status, and a damaged one is malformed', async () => {
  expect(await (await attached()).hear('083f')).toEqual(['082061']);
  checkRobust((data) => decodeGmm(decodeMessage(data)), [ATTACH_ACCEPT, UPDATE_ACCEPT, UMTS_CHALLENGE, '080501250a']);
});
