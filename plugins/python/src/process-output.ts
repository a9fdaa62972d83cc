import { CellrigError, type Process, type Stream } from '@cellrig/core';

function streamOf(which: string): Stream {
  if (which === 'stdout' || which === 'stderr') return which;
  throw new RangeError(`the output is "stdout" or "stderr", not "${which}"`);
}

export function outputOf(process: Process, which: string, sinceMark?: number): string {
  return streamOf(which) === 'stdout' ? process.getStdout(sinceMark) : process.getStderr(sinceMark);
}

/** Undefined before the launch. */
export function outputFile(
  process: Process & { getOutputFile?(which: Stream): string | undefined },
  which: string,
): string | undefined {
  if (!process.getOutputFile) throw new CellrigError('unsupported', `${process.name()} keeps its output in no file`);
  return process.getOutputFile(streamOf(which));
}

export function lastLines(output: string, count = 10, prefix = ''): string {
  const lines = output === '' ? [] : output.replace(/\n$/, '').split('\n');
  return lines
    .slice(-count)
    .map((line) => prefix + line)
    .join('\n');
}
