import type { Readable } from 'node:stream';

/** Calls back with each line of a stream, the last one too if it has no line feed. Only a line feed ends a line. */
export function onLines(stream: Readable, listener: (line: string) => void): void {
  let rest = '';
  stream.setEncoding('utf8');
  stream.on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = rest + (lines[0] ?? '');
    rest = lines.pop() ?? '';
    for (const line of lines) listener(line);
  });
  const flush = (): void => {
    if (rest !== '') listener(rest);
    rest = '';
  };
  // A stream that is destroyed has no end.
  stream.on('end', flush).on('close', flush);
}
