// The framing of ip.access, which Osmocom uses for A-bis, GSUP and CTRL: a 16-bit length, a stream id, the payload.
import { CellrigError } from '@cellrig/core';

const HEADER = 3;
const LONGEST = 0xffff;

export interface IpaFrame {
  readonly stream: number;
  readonly payload: Buffer;
}

export function encodeIpa({ stream, payload }: IpaFrame): Buffer {
  if (payload.length > LONGEST) {
    throw new CellrigError('invalid', `an IPA frame holds at most ${LONGEST} bytes, and this has ${payload.length}`);
  }
  return Buffer.concat([Buffer.of(payload.length >> 8, payload.length & 0xff, stream), payload]);
}

/** Finds the frames in a TCP stream, however it is cut. */
export class IpaDecoder {
  #rest: Buffer = Buffer.alloc(0);

  push(chunk: Buffer): IpaFrame[] {
    const frames: IpaFrame[] = [];
    let rest = Buffer.concat([this.#rest, chunk]);
    while (rest.length >= HEADER && rest.length >= HEADER + rest.readUInt16BE()) {
      const end = HEADER + rest.readUInt16BE();
      frames.push({ stream: rest.readUInt8(2), payload: rest.subarray(HEADER, end) });
      rest = rest.subarray(end);
    }
    this.#rest = rest;
    return frames;
  }
}
