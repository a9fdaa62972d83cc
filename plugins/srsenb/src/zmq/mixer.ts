// A program: the air between ZeroMQ radios. Its argument is their sample rate, and each line of its input a SeatPlan as JSON.
import { createInterface } from 'node:readline';
import { Air } from './air.js';
import { openSeat, type SeatPlan } from './seat.js';

const FRAMES_PER_SECOND = 100;
const FLOATS_PER_SAMPLE = 2;

const air = new Air(Math.round(Number(process.argv[2]) / FRAMES_PER_SECOND) * FLOATS_PER_SAMPLE);
let seats = 0;
for await (const line of createInterface(process.stdin)) {
  await openSeat(air, JSON.parse(line) as SeatPlan);
  console.log(`seat ${++seats} is ready: ${line}`);
}
