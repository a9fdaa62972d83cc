// The test plays the SGSN and the GGSN.
import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { decodeMessage, encodeMessage } from '../codec/message.js';
import { hex } from '../codec/octets.js';
import { bytes, checkRobust } from '../fixtures/arbitraries.js';
import { decodeSm } from './messages.js';
import { advertisedPrefix } from './router-discovery.js';
import { Sessions } from './sessions.js';

const accept = (address) => `8a42 03 0e23621f72993f3f1143ffff000000 04 ${address}`;
/** From osmo-sgsn 1.9, with a name server. */
const ACCEPT_V4 = accept('2b06 0121 64610602 270e 80 8021 0a 0200000a 810664610601');
const ACCEPT_V6 = accept('2b12 0157 fdce000000000000 00000000000000a1');
const ADVERTISEMENT = `6000000000303aff ${'00'.repeat(32)} 86${'00'.repeat(15)} 0304 40 40 ${'00'.repeat(12)} 20010db800010002 ${'00'.repeat(8)}`;

const pass = (seconds) => jest.advanceTimersByTimeAsync(seconds * 1000);
beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

function scene(request = { apn: 'internet' }) {
  const [signalled, carried] = [[], []];
  const sessions = new Sessions({
    signal: (message) => signalled.push(hex(encodeMessage(message))),
    carry: (sapi, cut) => carried.push(...cut(500).map((pdu) => `${sapi} ${hex(pdu)}`)),
  });
  const hear = async (message) => {
    sessions.receive(decodeMessage(bytes(message)));
    await pass(0);
  };
  return { sessions, signalled, carried, hear, outcome: sessions.activate(request).catch((error) => error) };
}

async function active() {
  const all = scene();
  await all.hear(ACCEPT_V4);
  const [context, ended] = [await all.outcome, jest.fn()];
  all.signalled.length = 0;
  return { ...all, context: context.on('ended', ended), ended };
}

test('a request names the APN, the user and the wish for name servers', () => {
  const { signalled } = scene({ apn: 'a.bc', user: 'u', password: 'pw' });
  const [pap, ipcp] = ['c023 09 01000009 0175 027077', '8021 10 01000010 810600000000 830600000000'];
  expect(signalled).toEqual([
    hex(bytes(`0a41 05 03 0b 03${'00'.repeat(10)} 020121 2805 0161 026263 2720 80 ${pap} ${ipcp}`)),
  ]);
});

test('a context carries the packets of its own IP version and NSAPI', async () => {
  const { context, sessions, carried } = await active();
  expect(context).toMatchObject({ nsapi: 5, ipv4: '100.97.6.2', ipv6: undefined, nameServers: ['100.97.6.1'] });
  const received = [];
  context.on('packet', (packet) => received.push(hex(packet)));
  for (const packet of ['45aa', '60bb']) context.send(bytes(packet));
  for (const pdu of ['6500000045cc', '6600000045dd']) sessions.deliver(bytes(pdu));
  expect([carried, received]).toEqual([['3 6500000045aa'], ['45cc']]);
});

test('an IPv6 address is the advertised prefix and the assigned identifier', async () => {
  const { hear, sessions, carried, outcome } = scene({ type: 'ipv6' });
  await hear(ACCEPT_V6);
  // The checksum is that of RFC 4443 2.3.
  const addresses = `fe80${'00'.repeat(13)}a1 ff02${'00'.repeat(13)}02`;
  expect(carried).toEqual([`3 ${hex(bytes(`65000000 6000000000083aff ${addresses} 85007c9600000000`))}`]);
  sessions.deliver(bytes(`65000000 ${ADVERTISEMENT}`));
  expect(await outcome).toMatchObject({ ipv4: undefined, ipv6: '2001:db8:1:2::a1' });
});

test('a context that gets no prefix is given back', async () => {
  const { hear, signalled, outcome } = scene({ type: 'ipv6' });
  await hear(ACCEPT_V6);
  await pass(20);
  expect([(await outcome).message, signalled.at(-1)]).toEqual([
    expect.stringContaining('no router advertisement'),
    '0a4624',
  ]);
});

test('a reject has its cause, and frees the transaction', async () => {
  const { hear, sessions, signalled, outcome } = scene();
  await hear('8a43 1b');
  expect(await outcome).toMatchObject({
    code: 'rejected',
    networkCause: 27,
    message: 'the network rejected the context on the APN internet with cause #27, missing or unknown APN',
  });
  void sessions.activate({});
  void sessions.activate({});
  expect(signalled.map((message) => message.slice(0, 6))).toEqual(['0a4105', '0a4105', '1a4106']);
});

test.each([
  [{ apn: 'two words' }, '"two words" is no APN'],
  [{ user: 'u'.repeat(200), password: 'p'.repeat(200) }, 'the user name and the password are too long'],
])('a request that cannot be sent is refused', async (request, message) => {
  const { outcome, signalled } = scene(request);
  expect([await outcome, signalled]).toMatchObject([
    { code: 'invalid', message: expect.stringContaining(message) },
    [],
  ]);
});

test('a context ends at once when the phone deactivates it, and is forgotten even without an answer', async () => {
  const { context, ended, sessions, signalled } = await active();
  const done = context.deactivate();
  expect([context.active, ended.mock.calls.length]).toEqual([false, 1]);
  await pass(40);
  await done;
  expect([signalled, sessions.nsapis]).toEqual([Array(5).fill('0a4624'), []]);
});

test('the network can end a context', async () => {
  const { hear, ended, signalled } = await active();
  await hear('8a46 26');
  expect([signalled, ended.mock.calls]).toEqual([
    ['0a47'],
    [['the network deactivated the context with cause #38, network failure']],
  ]);
});

test('an offer is declined, and a message for no context gets a status', async () => {
  const { hear, signalled } = await active();
  await hear('0a44 020121');
  await hear('9a46 24');
  expect(signalled).toEqual(['8a451f', '1a5551']);
});

test('damaged messages are malformed, and nothing worse', () => {
  checkRobust((data) => decodeSm(decodeMessage(data)), [ACCEPT_V4, ACCEPT_V6, '8a431b']);
  checkRobust(advertisedPrefix, [ADVERTISEMENT]);
});
