// The mixer as a program, with stand-ins for the radios that speak as srsRAN's ZeroMQ driver does.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { expect, it } from '@jest/globals';
import { Reply, Request } from 'zeromq';

const PROGRAM = fileURLToPath(new URL('../../dist/mixer.js', import.meta.url));
/** A frame is then one sample, of two floats. */
const SAMPLE_RATE = '100';

const channelOf = (name) => ({
  band: 'a',
  tx: `ipc://@cellrig-mixer-${process.pid}-${name}-tx`,
  rx: `ipc://@cellrig-mixer-${process.pid}-${name}-rx`,
});

async function switchOn(name) {
  const [tx, rx] = [new Reply({ linger: 0 }), new Request({ linger: 0 })];
  await tx.bind(channelOf(name).tx);
  rx.connect(channelOf(name).rx);
  await rx.send('?');
  await tx.receive();
  return {
    /** The next request shows that the piece has arrived. */
    async send(piece) {
      await tx.send(Buffer.from(Float32Array.from(piece).buffer));
      await tx.receive();
    },
    async receive(count) {
      const samples = [];
      while (samples.length < count) {
        const [bytes] = await rx.receive();
        samples.push(...new Float32Array(new Uint8Array(bytes).buffer));
        await rx.send('?');
      }
      return samples;
    },
    switchOff: () => [tx, rx].forEach((socket) => socket.close()),
  };
}

it('adds up two UEs, goes on when one is switched off, and takes it back on the same endpoints', async () => {
  const mixer = spawn(process.execPath, [PROGRAM, SAMPLE_RATE]);
  const radios = [];
  const on = async (name) => radios[radios.push(await switchOn(name)) - 1];
  try {
    for (const [name, sends] of Object.entries({ enb: 'downlink', one: 'uplink', two: 'uplink' }))
      mixer.stdin.write(`${JSON.stringify({ sends, channels: [channelOf(name)] })}\n`);
    for await (const line of createInterface(mixer.stdout)) if (line.startsWith('seat 3 is ready')) break;

    const [enb, one, two] = [await on('enb'), await on('one'), await on('two')];
    for (const radio of [enb, one, two]) await radio.send([]);
    await enb.send([1, 2]);
    await one.send([10, 20, 30, 40]);
    await two.send([100, 200]);
    expect(await enb.receive(2)).toEqual([110, 220]);
    expect([await one.receive(2), await two.receive(2)].flat()).toEqual([1, 2, 1, 2]);

    two.switchOff();
    expect(await enb.receive(2)).toEqual([30, 40]);

    const again = await on('two');
    await again.send([500, 600]);
    await one.send([50, 60]);
    await enb.send([3, 4, 5, 6]);
    expect(await enb.receive(2)).toEqual([550, 660]);
    expect(await again.receive(2)).toEqual([5, 6]);
  } finally {
    for (const radio of radios) radio.switchOff();
    mixer.kill();
  }
});
