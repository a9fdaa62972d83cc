// A program: the air between ZeroMQ radios. Its argument is a MixerPlan as JSON.
//
// A receiver asks for samples with a request of one byte, and the reply is I and Q as 32-bit floats. No queue can grow
// far, since each radio sends only a few subframes ahead of what it has received.
import { Reply, Request } from 'zeromq';
import { SampleSum } from './sample-sum.js';
import type { MixerPlan } from './wiring.js';

async function listen(source: string, sums: readonly SampleSum[]): Promise<never> {
  const socket = new Request();
  socket.connect(source);
  for (;;) {
    await socket.send('?');
    const [bytes] = await socket.receive();
    // A copy, since a message's bytes need not be aligned for floats.
    const samples = new Float32Array(new Uint8Array(bytes ?? []).buffer);
    for (const sum of sums) sum.add(source, samples);
  }
}

async function serve(socket: Reply, sum: SampleSum, silent: boolean): Promise<never> {
  for (;;) {
    await socket.receive();
    const samples = await sum.next();
    await socket.send(
      silent ? Buffer.alloc(samples.byteLength) : Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength),
    );
  }
}

const plan = JSON.parse(process.argv[2] ?? '') as MixerPlan;
const outputs = plan.outputs.map((output) => ({ ...output, socket: new Reply(), sum: new SampleSum(output.sources) }));
await Promise.all(outputs.map(({ socket, bind }) => socket.bind(bind)));
console.log('mixer ready');
const sums = outputs.map(({ sum }) => sum);
await Promise.all([
  ...plan.inputs.map((source) => listen(source, sums)),
  ...outputs.map(({ socket, sum, silent }) => serve(socket, sum, silent)),
]);
