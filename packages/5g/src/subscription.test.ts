import { expect, it } from '@jest/globals';
import { checkedSubscription, milenageKeys } from './subscription.js';
import { checkedOptions } from './ue.js';

const KEY = 'ab'.repeat(16);
const sim = (own = {}) => ({ label: () => 'ue-1', ki: () => KEY, opc: () => KEY, authAlgo: () => undefined, ...own });

it.each([
  [{ slices: [] }, 'slices: '],
  [{ slices: [{ sst: 256 }] }, 'slices.0.sst: '],
  [{ slices: [{ sst: 1, sd: '2a' }] }, 'slices.0.sd: expected six hexadecimal digits'],
  [{ slices: [{ sst: 1, dnn: 'internet' }] }, '"dnn"'],
  [{ slices: [{ sst: 1, dnns: [{ name: 'a', qos: { priority: 16 } }] }] }, 'slices.0.dnns.0.qos.priority: '],
  [{ downlink: 50 }, 'downlink: '],
])('refuses the subscription %j', (subscription, fault) => {
  expect(() => checkedSubscription(sim(), subscription)).toThrow(/^the subscription of ue-1: /);
  expect(() => checkedSubscription(sim(), subscription)).toThrow(fault);
});

it('refuses a DNN that a program would read as more than a name', () => {
  expect(() => checkedOptions(sim(), { sessions: [{ dnn: 'a $(b)' }] })).toThrow('sessions.0.dnn: expected a DNN');
});

it('takes only a SIM with Milenage and both keys', () => {
  expect(milenageKeys('The core', sim())).toEqual({ ki: KEY, opc: KEY });
  expect(() => milenageKeys('The core', sim({ authAlgo: () => 'xor' }))).toThrow('must be milenage, not xor');
  expect(() => milenageKeys('The core', sim({ opc: () => undefined }))).toThrow(
    'The core cannot take ue-1: it needs an opc',
  );
});
