import { PassThrough } from 'node:stream';
import { expect, jest, test } from '@jest/globals';
import { Session } from './session.js';

/** A stand-in for ssh2's client, which fails with each of `errors` and then gives a channel. */
function failing(...errors) {
  const channel = Object.assign(new PassThrough(), { stderr: new PassThrough() });
  const exec = jest.fn((_, done) => done(errors.length > 0 ? new Error(errors.shift()) : undefined, channel));
  return { channel, exec };
}

test('a channel that the server closes before the command is opened again', async () => {
  const client = failing('Unable to exec', 'Unable to exec');
  expect((await Session.open(client)).channel).toBe(client.channel);
});

test('a server that runs no commands is given up on', async () => {
  await expect(Session.open(failing(...Array(9).fill('Unable to exec')))).rejects.toThrow('Unable to exec');
});

test('a server that has no more sessions is asked once', async () => {
  const client = failing('(SSH) Channel open failure: open failed');
  await expect(Session.open(client)).rejects.toThrow('open failure');
  expect(client.exec).toHaveBeenCalledTimes(1);
});
