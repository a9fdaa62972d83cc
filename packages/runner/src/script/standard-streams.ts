import { writeAll } from './channel.js';

/**
 * Makes stdout and stderr write at once. Node queues what a socket does not take straight away, and that queue would be
 * lost when this process is killed, exits or spins.
 */
export function writeOutputAtOnce(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream._writev = undefined;
    stream._write = (chunk: Buffer | string, encoding, done) => {
      writeAll(stream.fd, typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk);
      done();
    };
  }
}
