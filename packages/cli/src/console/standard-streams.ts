import { fstatSync, writeFileSync } from 'node:fs';

type Listener = (stream: string, error: Error) => void;

/** The reader has seen enough, as in `cellrig plan | head`. A socket says so with a reset. */
const READER_LEFT = ['EPIPE', 'ECONNRESET'];

const lost = new Map<string, Error>();
const listeners: Listener[] = [];

/** Notes what cannot be written to stdout and stderr. The command goes on, so that a run still ends in order. */
export function watchOutput(): void {
  for (const [name, stream] of Object.entries({ stdout: process.stdout, stderr: process.stderr })) {
    const failed = (error: NodeJS.ErrnoException): void => {
      if (READER_LEFT.includes(error.code ?? '') || lost.has(name)) return;
      lost.set(name, error);
      for (const listener of listeners) listener(name, error);
    };
    stream.on('error', failed);
    // After a plain stat of a pipe or socket, Node's next import follows no links and loads a linked package twice.
    const target = fstatSync(stream.fd, { bigint: true });
    if (stream.isTTY || !(target.isFile() || target.isCharacterDevice())) continue;
    // Node takes a short write to a file for a whole one, and so would miss the write that fills the disk.
    stream._write = (chunk: Buffer, _encoding, done) => {
      try {
        writeFileSync(stream.fd, chunk);
      } catch (error) {
        failed(error as Error);
      }
      done();
    };
  }
}

/** Calls back for each stream that has failed, or fails later. */
export function onLostOutput(listener: Listener): void {
  listeners.push(listener);
  for (const [name, error] of lost) listener(name, error);
}

/** Waits until all is written. If some of it was lost, says so where it still can, and takes back a status of 0. */
export async function finishOutput(): Promise<void> {
  await Promise.all([process.stdout, process.stderr].map((stream) => written(stream, '')));
  // A stream's error event follows its callbacks.
  await new Promise(setImmediate);
  if (lost.size === 0) return;
  if (!process.exitCode) process.exitCode = 1;
  for (const [name, { message }] of lost)
    await written(name === 'stdout' ? process.stderr : process.stdout, `cannot write ${name}: ${message}\n`);
}

function written(stream: NodeJS.WriteStream, text: string): Promise<unknown> {
  return new Promise((resolve) => stream.write(text, resolve));
}
