import { expect, it, jest } from '@jest/globals';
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

it('names a clean-up while it hangs, gives it up in the end, and goes on', async () => {
  jest.useFakeTimers();
  const said = [];
  const lifetime = new Lifetime(() => ({ err: (text) => said.push(text) }));
  lifetime.defer(() => said.push('next'));
  lifetime.defer(() => new Promise(() => undefined), 'bts nano_1');
  const closing = lifetime.close();
  await jest.advanceTimersByTimeAsync(30_000);
  expect(said).toEqual(
    [6, 26].map((time) => expect.stringContaining(`of bts nano_1 has not finished after ${time} s`)),
  );
  expect(lifetime.cleaning).toBe('the clean-up of bts nano_1');
  await jest.advanceTimersByTimeAsync(200_000);
  await closing;
  jest.useRealTimers();
  expect(lifetime.failures.map(({ message }) => message)).toEqual([
    'the clean-up of bts nano_1 did not finish within 120 s',
  ]);
  expect(said.at(-1)).toBe('next');
});

it('tells of a clean-up that fails when the test is closed already', async () => {
  const said = {};
  const lifetime = new Lifetime(() => ({ err: (text) => (said.text = text) }));
  await lifetime.close();
  lifetime.defer(() => Promise.reject(new Error('stuck valve')), 'bts nano_1');
  await new Promise(setImmediate);
  expect(said.text).toBe('warning: the clean-up of bts nano_1 failed: stuck valve');
});
