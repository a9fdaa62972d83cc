import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, it } from '@jest/globals';
import { Reply, Request } from 'zeromq';

const PROGRAM = fileURLToPath(new URL('../../dist/mixer.js', import.meta.url));
const endpoint = (name) => `ipc://@cellrig-mixer-${process.pid}-${name}`;

async function transmit(name, pieces) {
  const socket = new Reply();
  await socket.bind(endpoint(name));
  for (const piece of pieces) {
    await socket.receive();
    await socket.send(Buffer.from(Float32Array.from(piece).buffer));
  }
  // The next request shows that the last piece has arrived.
  await socket.receive();
  socket.close();
}

async function receive(name, count) {
  const socket = new Request();
  socket.connect(endpoint(name));
  const samples = [];
  while (samples.length < count) {
    await socket.send('?');
    const [bytes] = await socket.receive();
    samples.push(...new Float32Array(new Uint8Array(bytes).buffer));
  }
  socket.close();
  return samples;
}

it('adds up streams that come in pieces of different sizes, and drains one that nobody hears', async () => {
  const [a, b, unheard] = ['a', 'b', 'unheard'].map(endpoint);
  const outputs = [
    { bind: endpoint('sum'), sources: [a, b], silent: false },
    { bind: endpoint('copy'), sources: [a], silent: false },
    { bind: endpoint('silence'), sources: [a], silent: true },
  ];
  const mixer = spawn(process.execPath, [PROGRAM, JSON.stringify({ inputs: [a, b, unheard], outputs })]);
  try {
    await once(mixer.stdout, 'data');
    const [sum, copy, silence] = await Promise.all([
      ...['sum', 'copy', 'silence'].map((name) => receive(name, 6)),
      transmit('a', [
        [1, 2, 3, 4],
        [5, 6],
      ]),
      transmit('b', [[10, 20], [], [30, 40, 50, 60]]),
      transmit('unheard', [
        [7, 7],
        [7, 7],
      ]),
    ]);
    expect(sum).toEqual([11, 22, 33, 44, 55, 66]);
    expect(copy).toEqual([1, 2, 3, 4, 5, 6]);
    expect(silence).toEqual([0, 0, 0, 0, 0, 0]);
  } finally {
    mixer.kill();
  }
});
