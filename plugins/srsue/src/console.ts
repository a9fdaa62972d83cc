import { LineCounters } from '@cellrig/srsran';

/** TS 24.301 9.9.3.9 */
const EMM_CAUSES = new Map([
  [3, 'illegal UE'],
  [6, 'illegal ME'],
  [7, 'EPS services not allowed'],
  [8, 'EPS and non-EPS services not allowed'],
  [11, 'PLMN not allowed'],
  [12, 'tracking area not allowed'],
  [13, 'roaming not allowed in this tracking area'],
  [15, 'no suitable cells in tracking area'],
  [17, 'network failure'],
  [19, 'ESM failure'],
  [22, 'congestion'],
]);

/** Follows srsue's console, which is all that it tells of its state. */
export class UeConsole {
  readonly counters = new LineCounters({
    prach_sent: /Random Access Transmission.*: seq=/,
    prach_sent_nr: /Random Access Transmission: prach_occasion=/,
    paging_received: /S-TMSI match in paging message/,
    handover_success: /HO successful/,
    reestablishment_attempts: /RRC Connection Reestablishment/,
    reestablishment_ok: /Reestablishment OK/,
    radio_link_failures: /Detected Radio-Link Failure/,
    rrc_connected_transitions: /^RRC Connected/,
    rrc_idle_transitions: /^RRC IDLE/,
    attaches: /Network attach successful\. IP:/,
  });

  attached = false;
  rrcConnected = false;
  /** MCC and MNC in one. */
  plmn: string | undefined;
  ipv4: string | undefined;
  /** Why the latest attach failed for good. */
  refusal: string | undefined;

  read(line: string): void {
    this.counters.read(line);
    if (line.startsWith('RRC Connected')) this.rrcConnected = true;
    if (line.startsWith('RRC IDLE')) this.rrcConnected = false;
    this.plmn = /Found PLMN: +Id=(\d+)/.exec(line)?.[1] ?? this.plmn;
    this.refusal = refusalIn(line) ?? this.refusal;
    if (line.includes('Network attach successful')) {
      this.attached = true;
      this.refusal = undefined;
      this.ipv4 = /IP: ([\d.]+)/.exec(line)?.[1] ?? this.ipv4;
    }
  }
}

function refusalIn(line: string): string | undefined {
  if (line.includes('Network authentication failure'))
    return "authentication failed: the core's ki, opc or auth_algo for this IMSI is not the SIM's";
  const [, hex] = /Received Attach Reject\. Cause= *([0-9A-F]+)/.exec(line) ?? [];
  if (hex !== undefined) {
    const cause = parseInt(hex, 16);
    return `the core rejected the attach with EMM cause ${cause} (${EMM_CAUSES.get(cause) ?? 'see TS 24.301 9.9.3.9'})`;
  }
  const [, attempts] = /Attach failed \(attempt (\d+)\/\1\)/.exec(line) ?? [];
  return attempts && `${attempts} attach attempts failed; is the IMSI a subscriber of the core?`;
}
