import { CellrigError } from '@cellrig/core';
import { udpReceipt, withDistinctKeys } from './old-versions.js';

/** Seen from the client: `ul` sends to the server, `dl` receives from it, `bi` does both at once. */
export type Direction = 'ul' | 'dl' | 'bi';

export interface Sum {
  readonly seconds: number;
  readonly bytes: number;
  readonly bits_per_second: number;
  readonly retransmits?: number;
  readonly jitter_ms?: number;
  readonly lost_percent?: number;
}

/** One document of `iperf3 --json`. Only the members that are read here are typed; all others are kept. */
export interface Report {
  readonly start?: {
    readonly version?: string;
    /** Only in a client's report. */
    readonly connecting_to?: object;
    readonly test_start?: { readonly reverse: number };
  };
  readonly intervals?: readonly Readonly<Partial<Record<'sum' | 'sum_bidir_reverse', Sum>>>[];
  readonly server_output_json?: Report;
  readonly end?: Readonly<Partial<Record<`sum${'' | '_sent' | '_received'}${'' | '_bidir_reverse'}`, Sum>>>;
  readonly error?: string;
}

/** What arrived in one direction. */
export interface Flow {
  readonly direction: 'ul' | 'dl';
  readonly mbps: number;
  readonly bytes: number;
  readonly seconds: number;
  /** TCP only. */
  readonly retransmits?: number;
  /** UDP only. */
  readonly lostPercent?: number;
  readonly jitterMs?: number;
}

/** The complete documents in iperf3's output. A server prints one per client, and warnings may stand between them. */
export function parseReports(output: string): Report[] {
  // iperf3 indents everything but a document's own braces.
  return [...output.matchAll(/^\{$.*?^\}$/gms)].map(([text]) => JSON.parse(withDistinctKeys(text)) as Report);
}

/** Throws iperf3's own error if the report holds one: with `--json` its exit status can be 0 all the same. */
export function flowsOf(report: Report): Flow[] {
  if (report.error !== undefined) throw new CellrigError('process-failed', `iperf3: ${report.error}`);
  const { start, end = {} } = report;
  const direction = start?.test_start?.reverse ? 'dl' : 'ul';
  const first = flow(direction, end.sum_received ?? udpReceipt(report, 'sum', direction), end.sum_sent);
  const reverse = end.sum_received_bidir_reverse ?? udpReceipt(report, 'sum_bidir_reverse', 'dl');
  const second = flow('dl', reverse, end.sum_sent_bidir_reverse);
  if (!first) throw new CellrigError('process-failed', 'iperf3 reported no totals');
  return second ? [first, second] : [first];
}

function flow(direction: Flow['direction'], received: Sum | undefined, sent: Sum | undefined): Flow | undefined {
  if (!received) return undefined;
  const { bits_per_second, bytes, seconds, lost_percent, jitter_ms } = received;
  return {
    direction,
    mbps: bits_per_second / 1e6,
    bytes,
    seconds,
    ...(sent?.retransmits !== undefined && { retransmits: sent.retransmits }),
    ...(lost_percent !== undefined && { lostPercent: lost_percent, jitterMs: jitter_ms }),
  };
}

/** `downlink 17.42 Mbit/s, 21775000 bytes in 10.0 s, 3 retransmissions` */
export function describeFlow({ direction, mbps, bytes, seconds, retransmits, lostPercent, jitterMs }: Flow): string {
  return [
    `${direction === 'dl' ? 'downlink' : 'uplink'} ${mbps.toFixed(2)} Mbit/s`,
    `${bytes} bytes in ${seconds.toFixed(1)} s`,
    ...(retransmits === undefined ? [] : [`${retransmits} retransmissions`]),
    ...(lostPercent === undefined ? [] : [`${lostPercent.toFixed(1)} % lost`]),
    ...(jitterMs === undefined ? [] : [`jitter ${jitterMs.toFixed(2)} ms`]),
  ].join(', ');
}

export const totalMbps = (flows: readonly Flow[]): number => flows.reduce((sum, { mbps }) => sum + mbps, 0);
