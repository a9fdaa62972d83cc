import type { Context } from '@cellrig/core';
import { shell } from './shell.js';

/** Bytes: the least, the first and the most. That is a window of six segments, which fill four timeslots of GPRS. */
const RECEIVE_BUFFER = '4096 16384 16384';

/**
 * Sizes TCP's window for GPRS in a namespace of the main unit, as a phone's system does. Left to itself, a sender
 * queues a quarter of a minute of data at the PCU. Where /proc/sys is read-only, the log says so.
 */
export async function tuneForGprs(context: Context, netns: string): Promise<void> {
  const script = `ip netns exec "$1" sh -c 'echo ${RECEIVE_BUFFER} > /proc/sys/net/ipv4/tcp_rmem' 2>&1 || :`;
  const complaint = await shell(context.localHost, "size TCP's window", script, netns);
  if (complaint) context.log.log(`TCP keeps its large window in ${netns}, and will overload GPRS: ${complaint.trim()}`);
}
