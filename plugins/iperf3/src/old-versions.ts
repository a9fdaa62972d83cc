// What iperf3 reported otherwise before 3.11. Debian 11 and Ubuntu 22.04 have 3.9.
import { CellrigError } from '@cellrig/core';
import type { Report, Sum } from './report.js';

/** Whether the program that prints this for `--version` counts only what was sent over UDP. */
export function lacksUdpReceipts(version: string): boolean {
  const [, major, minor] = /^iperf (\d+)\.(\d+)/m.exec(version) ?? [];
  return Number(major) === 3 && Number(minor) < 11;
}

/** `--bidir` gave both directions' sums one key, and JSON.parse keeps the last. The second gets its name of today. */
export function withDistinctKeys(document: string): string {
  // By depth of indentation: the sums of the object that is open there.
  const seen: (Set<string> | undefined)[] = [];
  return document.replace(/^(\t*)(?:"(sum\w*)":)?/gm, (whole, indent: string, key: string | undefined) => {
    seen.splice(indent.length + 1);
    if (key === undefined) return whole;
    const keys = (seen[indent.length] ??= new Set());
    if (keys.has(key)) return `${indent}"${key}_bidir_reverse":`;
    keys.add(key);
    return whole;
  });
}

/**
 * What arrived of a UDP flow. Its one total has the sender's bytes, and its loss leaves out all that followed the last
 * packet to arrive. Only the receiver's intervals tell.
 */
export function udpReceipt(report: Report, key: 'sum' | 'sum_bidir_reverse', direction: 'ul' | 'dl'): Sum | undefined {
  const total = report.end?.[key];
  if (!total) return undefined;
  const isClient = report.start?.connecting_to !== undefined;
  // A server never learns how much of the downlink arrived, and says 0 in every version.
  if (!isClient && direction === 'dl') return { ...total, bytes: 0, bits_per_second: 0 };
  const { intervals } = (isClient && direction === 'ul' ? report.server_output_json : report) ?? {};
  if (!intervals) {
    const version = report.start?.version ?? 'this iperf3';
    throw new CellrigError(
      'unsupported',
      `${version} does not tell how much of a UDP uplink arrived: use 3.11 or later`,
    );
  }
  const bytes = intervals.reduce((sum, interval) => sum + (interval[key]?.bytes ?? 0), 0);
  return { ...total, bytes, bits_per_second: bytes === 0 ? 0 : (bytes * 8) / total.seconds };
}
