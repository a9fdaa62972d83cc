import { createSocket } from 'node:dgram';
import { on, once } from 'node:events';
import { afterEach, expect, it } from '@jest/globals';
import { octets, uint } from '../codec/octets.js';
import { Transceiver } from './transceiver.js';

const addr = `127.57.${(process.pid >> 8) & 0xff}.${process.pid & 0xff}`;
const site = { label: 'bts', addr, stationAddr: addr, carriers: 1 };
const open = [];
afterEach(() => open.splice(0).forEach((thing) => thing.close()));

/** One of the station's ports, which this test plays. */
async function port(offset) {
  const socket = createSocket('udp4');
  open.push(socket);
  await once(socket.bind(5800 + offset, addr), 'listening');
  const messages = on(socket, 'message');
  return { send: (data) => socket.send(data, 5700 + offset, addr), next: async () => (await messages.next()).value[0] };
}

async function powered(onAir = () => undefined) {
  const log = [];
  const transceiver = new Transceiver(site, onAir, (line) => log.push(line));
  open.push(transceiver);
  const [clock, control, data] = [await port(0), await port(1), await port(2)];
  await transceiver.open();
  for (const command of ['SETFORMAT 1', 'TXTUNE 935200', 'POWERON']) {
    control.send(`CMD ${command}\0`);
    await control.next();
  }
  return { clock, data, log };
}

it('puts each frame on the air once it is whole and only once, and answers it', async () => {
  const aired = [];
  const { data, log } = await powered((frame) => aired.push([frame.number, Object.keys(frame.downlink[0])]));
  const burst = (frame, timeslot) => octets(0x10 | timeslot, uint(frame, 4), 0, new Uint8Array(148));
  for (const datagram of [burst(1400, 0), burst(1400, 1), octets(0x10), burst(1401, 0), burst(1400, 2), burst(1402, 0)])
    data.send(datagram);
  const answers = [];
  while (answers.length < 16) answers.push((await data.next()).readUInt32BE(1));
  expect(aired).toEqual([
    [1400, ['0', '1']],
    [1401, ['0']],
  ]);
  expect(answers).toEqual([...Array(8).fill(1400), ...Array(8).fill(1401)]);
  expect(log).toEqual([expect.stringMatching(/^dropped a malformed burst/)]);
});

it('keeps the clock going while this thread is held up', async () => {
  const { clock } = await powered();
  const next = async () => Number(/\d+/.exec(await clock.next())[0]);
  const [first, start] = [await next(), performance.now()];
  const frameNow = () => first + ((performance.now() - start) * 26) / 120;
  const indicationsOfPause = async () => {
    // The thread is started by the first beat, which comes before the second offer.
    await next();
    const from = frameNow();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
    const [until, frames] = [frameNow(), []];
    while (!(frames.at(-1) >= until)) frames.push(await next());
    return frames.filter((frame) => frame > from + 90 && frame < until - 10);
  };
  // On a busy machine, the thread may not be ready for the first pause.
  let frames = [];
  for (let pauses = 0; pauses < 20 && frames.length === 0; pauses++) frames = await indicationsOfPause();
  expect(frames).not.toEqual([]);
});

it('says which address it cannot have', async () => {
  await powered();
  await expect(new Transceiver(site).open()).rejects.toThrow(/the transceiver cannot use [\d.]+:5701 .*EADDRINUSE/);
});
