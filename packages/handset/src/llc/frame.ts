import { octets, Reader, same, type Octets } from '../codec/octets.js';
import { Malformed } from '../errors.js';

/** TS 44.064 6.4: the commands and responses of the U format. */
export const Unnumbered = { DM: 0x1, DISC: 0x4, SABM: 0x7, XID: 0xb } as const;

export type LlcFrame = { readonly sapi: number; readonly info: Octets } & (
  | { readonly format: 'UI'; readonly sequence: number; readonly ciphered: boolean }
  | { readonly format: 'U'; readonly code: number; readonly command: boolean; readonly pollFinal: boolean }
);

type Sender = 'phone' | 'network';

export const FCS_SIZE = 3;
/** How much of its information an unprotected frame has under its checksum. */
const N202 = 4;
const COMMAND_RESPONSE = 0x40;

/** 5.5: the generator polynomial, lowest power in the highest bit. */
const POLYNOMIAL = 0xad85dd;
const REMAINDERS = new Uint32Array(256).map((_, octet) => {
  let remainder = octet;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  return remainder;
});

function checksum(data: Octets): Octets {
  let remainder = 0xffffff;
  for (const octet of data) remainder = (remainder >>> 8) ^ (REMAINDERS[(remainder ^ octet) & 0xff] ?? 0);
  return octets(~remainder, ~remainder >> 8, ~remainder >> 16);
}

export function encodeLlc(frame: LlcFrame, sender: Sender = 'phone'): Octets {
  // 6.2.2: the bit is set in the network's commands and in the phone's responses.
  const command = frame.format === 'UI' || frame.command;
  const address = (command === (sender === 'network') ? COMMAND_RESPONSE : 0) | frame.sapi;
  const control =
    frame.format === 'UI'
      ? [0xc0 | (frame.sequence >> 6), (frame.sequence << 2) | (frame.ciphered ? 2 : 0) | 1]
      : [0xe0 | (frame.pollFinal ? 0x10 : 0) | frame.code];
  const covered = octets(address, control, frame.info);
  return octets(covered, checksum(covered));
}

/** TS 44.064 6.4.2.2: what a PCU sends to keep a downlink open while it has no data. It is invalid on purpose. */
export function isDummy(data: Octets): boolean {
  return same(data.subarray(0, 3), octets(0x43, 0xc0, 0x01)) && data.subarray(3).every((octet) => octet === 0x2b);
}

export function decodeLlc(data: Octets, sender: Sender = 'network'): LlcFrame {
  const covered = data.subarray(0, Math.max(0, data.length - FCS_SIZE));
  const verify = (size: number): void => {
    if (!same(checksum(covered.subarray(0, size)), data.subarray(covered.length)))
      throw new Malformed('its checksum is wrong');
  };
  const reader = new Reader(covered);
  const [address, control] = [reader.octet(), reader.octet()];
  if (address & 0x80) throw new Malformed('it is of another protocol');
  const sapi = address & 0xf;
  if (control >> 5 === 0b111) {
    verify(covered.length);
    const command = Boolean(address & COMMAND_RESPONSE) === (sender === 'network');
    return { format: 'U', sapi, code: control & 0xf, command, pollFinal: Boolean(control & 0x10), info: reader.rest() };
  }
  if (control >> 5 !== 0b110) throw new Malformed('it belongs to acknowledged operation, which is not established');
  const last = reader.octet();
  const ciphered = Boolean(last & 2);
  // The checksum of a ciphered frame is ciphered too.
  if (!ciphered) verify(last & 1 ? covered.length : 3 + N202);
  return { format: 'UI', sapi, sequence: ((control & 7) << 6) | (last >> 2), ciphered, info: reader.rest() };
}
