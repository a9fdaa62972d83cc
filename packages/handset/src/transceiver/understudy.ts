import { Worker } from 'node:worker_threads';
import { labClock } from '@cellrig/core';
import type { Log } from '../errors.js';
import { FRAMES_PER_SECOND, HYPERFRAME } from '../radio/frame-clock.js';

/** The two ends of a transceiver's clock. */
export interface ClockLine {
  readonly addr: string;
  readonly port: number;
  readonly stationAddr: string;
  readonly stationPort: number;
}

/** Frames without a beat after which the understudy steps in, and between its indications. */
const PATIENCE = 100;

// It is text, so that the thread needs no file of its own, however this package is bundled.
const SCRIPT = `
  const { line, times, frameLength } = require('node:worker_threads').workerData;
  const socket = require('node:dgram').createSocket({ type: 'udp4', reuseAddr: true }).bind(line.port, line.addr);
  const framesSince = (index) => (process.hrtime.bigint() - Atomics.load(times, index)) / frameLength;
  setInterval(() => {
    if (framesSince(1) < ${PATIENCE}) return;
    socket.send('IND CLOCK ' + (framesSince(0) % ${HYPERFRAME}n) + '\\0', line.stationPort, line.stationAddr);
  }, (${PATIENCE} * Number(frameLength)) / 1e6);
`;

/**
 * A thread that keeps a station's clock going while this one is held up. The station would shut down after 1.8 s,
 * which is less than half a second at speed 4. The protocols above get over a longer pause than that.
 */
export class Understudy {
  /** In nanoseconds of `process.hrtime`: frame 0, and the last beat. */
  readonly #times = new BigInt64Array(new SharedArrayBuffer(16));
  readonly #frameLength = BigInt(Math.round(1e9 / FRAMES_PER_SECOND / labClock.speed));
  #thread: Worker | undefined;

  constructor(
    private readonly line: ClockLine,
    private readonly log: Log,
  ) {}

  /** Tells it the present frame, and that it is not needed. */
  beat(frame: number): void {
    const now = process.hrtime.bigint();
    Atomics.store(this.#times, 0, now - BigInt(frame) * this.#frameLength);
    Atomics.store(this.#times, 1, now);
    this.#thread ??= this.#start();
  }

  stop(): void {
    void this.#thread?.terminate();
  }

  #start(): Worker {
    const workerData = { line: this.line, times: this.#times, frameLength: this.#frameLength };
    const thread = new Worker(SCRIPT, { eval: true, execArgv: [], workerData });
    thread.on('error', (error) => this.log(`the clock has no understudy: ${error.message}`)).unref();
    return thread;
  }
}
