import { expect, it } from '@jest/globals';
import { Lifetime } from './lifetime.js';

it('cleans up last first, past one that fails, and then what the clean-ups acquired', async () => {
  const lifetime = new Lifetime();
  const order = [];
  lifetime.defer(() => order.push('first'));
  lifetime.defer(() => Promise.reject(new Error('stuck valve')));
  lifetime.defer(() => {
    order.push(`last, over: ${lifetime.signal.aborted}, may wait: ${!lifetime.current.aborted}`);
    lifetime.defer(() => order.push('acquired meanwhile'));
  });
  await lifetime.close();
  expect(order).toEqual(['last, over: true, may wait: true', 'first', 'acquired meanwhile']);
  expect(lifetime.failures).toEqual([new Error('stuck valve')]);
  expect(() => lifetime.requireOpen()).toThrow('the test is over');
});

it('does not wait for a hung clean-up once it is hurried', async () => {
  const lifetime = new Lifetime();
  let reached = false;
  lifetime.defer(() => (reached = true));
  lifetime.defer(() => new Promise(() => lifetime.hurry(new Error('lease lost'))));
  await lifetime.close();
  expect(reached).toBe(true);
});
