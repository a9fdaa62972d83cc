import { octets, Reader, uint, type Octets } from '../codec/octets.js';
import { Malformed } from '../errors.js';

// RFC 1662
const FLAG = 0x7e;
const ESCAPE = 0x7d;
const ALL_STATIONS = 0xff;
const UNNUMBERED = 0x03;
/** What a frame leaves when its checksum is right. */
const GOOD = 0xf0b8;
/** Far more than the 1500 octets that a terminal may send. */
const MAX_FRAME = 4096;

export interface Frame {
  readonly protocol: number;
  readonly information: Octets;
}

function remainderOf(data: Octets): number {
  let remainder = 0xffff;
  for (const octet of data) {
    remainder ^= octet;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >> 1) ^ (remainder & 1 ? 0x8408 : 0);
  }
  return remainder;
}

/** With all control characters escaped and no field compressed, which suits every terminal whatever it has agreed to. */
export function encodeFrame({ protocol, information }: Frame): Octets {
  const content = octets(ALL_STATIONS, UNNUMBERED, uint(protocol, 2), information);
  const check = ~remainderOf(content);
  const escaped = [...octets(content, check, check >> 8)].flatMap((octet) =>
    octet < 0x20 || octet === FLAG || octet === ESCAPE ? [ESCAPE, octet ^ 0x20] : octet,
  );
  return octets(FLAG, escaped, FLAG);
}

/** Takes what a `Deframer` has found. The address, the control field and half the protocol may be left out. */
export function decodeFrame(data: Octets): Frame {
  if (data.length < 4 || remainderOf(data) !== GOOD) throw new Malformed('its checksum is wrong');
  const reader = new Reader(data.subarray(data[0] === ALL_STATIONS ? 2 : 0, -2));
  const first = reader.octet();
  return { protocol: first & 1 ? first : (first << 8) | reader.octet(), information: reader.rest() };
}

/** Finds the frames in a stream of octets. */
export class Deframer {
  #frame: number[] = [];
  #escaped = false;

  push(data: Octets): Octets[] {
    const frames: Octets[] = [];
    for (const octet of data) {
      if (octet === FLAG) {
        if (this.#frame.length > 0) frames.push(Uint8Array.from(this.#frame));
        this.#frame = [];
      } else if (octet !== ESCAPE && this.#frame.length < MAX_FRAME)
        this.#frame.push(this.#escaped ? octet ^ 0x20 : octet);
      this.#escaped = octet === ESCAPE;
    }
    return frames;
  }
}
