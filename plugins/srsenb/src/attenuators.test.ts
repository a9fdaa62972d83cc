import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, expect, it } from '@jest/globals';
import { MiniCircuits } from './attenuators.js';

let server;
afterEach(() => server.close().closeAllConnections());

/** A stand-in for the attenuator's web server. */
async function attenuator(answer) {
  const commands = [];
  const cleanups = [];
  server = createServer((request, response) => {
    commands.push(request.url);
    response.end(answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const context = { defer: (cleanup) => cleanups.push(cleanup) };
  return { commands, cleanups, rfemu: new MiniCircuits(context, `127.0.0.1:${server.address().port}`, [1, 3]) };
}

it("sets a cell's channels, and opens them again when the test ends", async () => {
  const { commands, cleanups, rfemu } = await attenuator('1');
  await rfemu.setAttenuation(12.5);
  await cleanups[0]();
  expect(commands).toEqual(['/:CHAN:1:3:SETATT:12.5', '/:CHAN:1:3:SETATT:0']);
});

it('fails when the device refuses, and sends nothing that is out of its range', async () => {
  const { commands, rfemu } = await attenuator('0');
  await expect(rfemu.setAttenuation(96)).rejects.toThrow('from 0 to 95 dB, not 96');
  expect(commands).toEqual([]);
  await expect(rfemu.setAttenuation(3)).rejects.toThrow('answered :CHAN:1:3:SETATT:3 with "0"');
});
