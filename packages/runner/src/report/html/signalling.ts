import { text } from 'node:stream/consumers';
import { after } from '../../context/deadline.js';
import { spawnGuarded } from '../../process/guarded.js';
import { mergeCaptures } from './pcap.js';

export const PARTIES = ['phone', 'BTS', 'BSC', 'MSC', 'HLR', 'eNodeB', 'MME'] as const;
export type Party = (typeof PARTIES)[number];

export interface Message {
  readonly time: number;
  readonly from: Party;
  readonly to: Party;
  readonly name: string;
}

export interface Signalling {
  readonly messages: readonly Message[];
  readonly whole: boolean;
}

const TSHARK_SECONDS = 60;
const PORT = { rsl: '3003', gsup: '4222', s1ap: '36412' };
const FILTER = 'gsm_abis_rsl || bssap || gsup || s1ap || (gsmtap && gsm_a.dtap)';
const FIELDS = [
  'frame.time_epoch',
  'frame.protocols',
  'ip.src',
  'ip.dst',
  'tcp.srcport',
  'sctp.srcport',
  'gsmtap.uplink',
  '_ws.col.Info',
];
/** What a cell says all day, whether anything happens or not. */
const CHATTER = /System Information|Measurement Report|MEAS|LOAD IND|RF RES|POWER CONTROL|BCCH INFO|SACCH FILL|func=UA/;

/** The signalling messages in a test's captures. Undefined without tshark. */
export async function readSignalling(files: readonly string[]): Promise<Signalling | undefined> {
  const merged = mergeCaptures(files);
  const output = merged && (await tshark(merged.capture));
  if (!merged || output === undefined) return undefined;

  let bsc: string | undefined;
  const messages = output.split('\n').flatMap((row): Message[] => {
    const [time, protocols = '', source, target, tcpPort, sctpPort, uplink, info = ''] = row.split('\t');
    const between = (a: Party, b: Party, forward: boolean): Message[] => [
      { time: Number(time) * 1000, from: forward ? a : b, to: forward ? b : a, name: shorten(info) },
    ];
    if (protocols.includes('gsm_abis_rsl') && tcpPort === PORT.rsl) bsc = source;
    if (CHATTER.test(info)) return [];
    if (protocols.includes('gsmtap')) return between('phone', 'BTS', uplink === '1' || uplink === 'True');
    if (protocols.includes('gsm_abis_rsl')) return between('BSC', 'BTS', tcpPort === PORT.rsl);
    if (protocols.includes('gsup')) return between('HLR', 'MSC', tcpPort === PORT.gsup);
    if (protocols.includes('s1ap')) return between('MME', 'eNodeB', sctpPort === PORT.s1ap);
    if (!protocols.includes('bssap')) return [];
    // The BSC speaks first. Each message crosses the STP, and only its leg at the BSC is counted.
    bsc ??= source;
    return source === bsc || target === bsc ? between('BSC', 'MSC', source === bsc) : [];
  });
  return { messages, whole: merged.whole };
}

/** `DT1 (DTAP) (MM) Location Updating Accept` is named after the innermost message. */
function shorten(info: string): string {
  return info.replace(/^.*\((?:DTAP|BSSMAP|CCCH|RR|MM|CC|SS|SMS|RP)\) /, '').trim() || info;
}

async function tshark(capture: Buffer): Promise<string | undefined> {
  const argv = ['tshark', '-n', '-r', '-', '-Y', FILTER, '-T', 'fields', ...FIELDS.flatMap((field) => ['-e', field])];
  // What Node calls a pipe is a socket, and tshark reads none.
  const program = spawnGuarded(
    { argv: ['sh', '-c', 'cat | "$@"', 'sh', ...argv] },
    { stdio: ['pipe', 'pipe', 'ignore'] },
  );
  const { stdin, stdout } = program.child;
  if (!stdin || !stdout) return undefined;
  const cancel = after(TSHARK_SECONDS, () => program.kill('SIGKILL'));
  stdin.on('error', () => undefined).end(capture);
  const [output, { code }] = await Promise.all([text(stdout), program.exited]).finally(cancel);
  return code === 0 ? output : undefined;
}
