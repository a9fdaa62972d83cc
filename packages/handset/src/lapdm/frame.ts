import { octets, Reader, type Octets } from '../codec/octets.js';
import { Malformed } from '../errors.js';

// The control fields of TS 44.006 table 4, without their variable bits.
const SUPERVISORY = { RR: 0x01, RNR: 0x05, REJ: 0x09 } as const;
const UNNUMBERED = { SABM: 0x2f, DM: 0x0f, UI: 0x03, DISC: 0x43, UA: 0x63 } as const;
const CONTROL = { I: 0x00, ...SUPERVISORY, ...UNNUMBERED } as const;

export type FrameType = keyof typeof CONTROL;

/** Fields that a type does not have are 0, false or empty. */
export interface Frame {
  readonly type: FrameType;
  readonly sapi: number;
  readonly command: boolean;
  /** The P bit of a command, the F bit of a response. */
  readonly poll: boolean;
  readonly ns: number;
  readonly nr: number;
  /** The next I frame continues this one's message. */
  readonly more: boolean;
  readonly info: Octets;
}

export type Sender = 'phone' | 'network';

const HEADER = 3;
const FILL = 0x2b;
const POLL = 0x10;

export function frameOf(type: FrameType, fields: Partial<Frame> = {}): Frame {
  const command = type === 'I' || type === 'SABM' || type === 'DISC' || type === 'UI';
  return { type, sapi: 0, command, poll: false, ns: 0, nr: 0, more: false, info: octets(), ...fields };
}

/** N201: how much a frame carries in a block of this size. */
export function capacityOf(size: number): number {
  return size - HEADER;
}

/** Format B of TS 44.006 2.1, filled to `size`. */
export function encodeFrame(frame: Frame, size: number, sender: Sender): Octets {
  const { type, sapi, command, poll, ns, nr, more, info } = frame;
  // 3.3.2: the C/R bit is set in the network's commands and in the phone's responses.
  const address = (sapi << 2) | (command === (sender === 'network') ? 2 : 0) | 1;
  const control = CONTROL[type] | (nr << 5) | (poll ? POLL : 0) | (ns << 1);
  const block = new Uint8Array(size).fill(FILL);
  block.set(octets(address, control, (info.length << 2) | (more ? 2 : 0) | 1, info));
  return block;
}

/** 5.4.2.3: what a phone sends on a main channel when it has nothing to say. */
export const FILL_FRAME = encodeFrame(frameOf('UI'), 23, 'phone');

/** Refuses what annex G has a receiver discard. */
export function decodeFrame(block: Octets, sender: Sender): Frame {
  const reader = new Reader(block);
  const [address, control] = [reader.octet(), reader.octet()];
  if ((address & 0x61) !== 1) throw new Malformed(`0x${address.toString(16)} is no LAPDm address`);
  const type = typeOf(control);
  const common = {
    sapi: (address >> 2) & 7,
    command: Boolean(address & 2) === (sender === 'network'),
    poll: Boolean(control & POLL),
  };
  // The network's UI frames have no length on the SACCH (format B4), and the phone needs none of what they hold.
  if (type === 'UI' && sender === 'network') return frameOf(type, common);

  const length = reader.octet();
  const info = reader.take(length >> 2);
  const more = Boolean(length & 2);
  if (!(length & 1)) throw new Malformed('the length has more than one octet');
  if (!(type in SUPERVISORY) && common.command !== frameOf(type).command)
    throw new Malformed(`${type} has the wrong C/R bit`);
  if (more && (type !== 'I' || reader.remaining > 0)) throw new Malformed(`${type} is continued but not full`);
  if (info.length === 0 ? type === 'I' : type in SUPERVISORY || type === 'DM' || type === 'DISC')
    throw new Malformed(`${type} cannot have ${info.length} octets of information`);
  const [ns, nr] = [type === 'I' ? (control >> 1) & 7 : 0, type in UNNUMBERED ? 0 : control >> 5];
  return { type, ...common, ns, nr, more, info };
}

function typeOf(control: number): FrameType {
  if (!(control & 1)) return 'I';
  const code = control & (control & 2 ? ~POLL : 0x0f);
  const type = (Object.keys(CONTROL) as FrameType[]).find((name) => CONTROL[name] === code);
  if (!type) throw new Malformed(`0x${control.toString(16)} is no LAPDm control field`);
  return type;
}
