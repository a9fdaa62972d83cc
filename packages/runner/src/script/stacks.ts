import type { WireError } from '../bridge/protocol.js';

const FRAME = /^\s+at /;
const OWN_DIRECTORY = new URL('.', import.meta.url).href;
const MACHINERY = /[( ]node:|\(<anonymous>\)/;

/** Where the test stood when it made a call. V8 formats `stack` only when it is read. */
export interface CallSite {
  readonly stack?: string;
}

export function callSite(): CallSite {
  const site = {};
  Error.captureStackTrace(site);
  return site;
}

/** A stack without the frames of Node and the bridge, so that the first frame is the test's. */
export function withoutMachinery(stack: string): string {
  const isMachinery = (line: string): boolean => line.includes(OWN_DIRECTORY) || MACHINERY.test(line);
  return stack
    .split('\n')
    .filter((line) => !(FRAME.test(line) && isMachinery(line)))
    .join('\n');
}

/** The stack for an error of the runner's: the test's frames, after the driver's if the error is not a planned one. */
export function stackAt({ name, message, stack }: WireError, site: CallSite | undefined): string {
  const frames = (text = ''): string[] => text.split('\n').filter((line) => FRAME.test(line));
  const drivers = name === 'CellrigError' ? [] : frames(stack?.replace(message, ''));
  const lines = new Set([...drivers, ...frames(site?.stack)]);
  return withoutMachinery([`${name}: ${message}`, ...lines].join('\n'));
}
