import type { Octets } from '../codec/octets.js';
import { BitWriter } from '../csn1/bits.js';
import type { Acknowledgement } from './data-block.js';

/** What the phone has to send. */
export interface Demand {
  readonly octets: number;
  readonly signalling: boolean;
}

const CS_1_SIZE = 23;
/** C_VALUE: the signal is as strong as can be told. */
const LEVEL = 63;

/** TS 44.060 10.3.2 and 11.2.0.2 */
const message = (type: number): BitWriter => new BitWriter().uint(0x40, 8).uint(type, 6);

/** 12.7: best effort, in acknowledged mode, with LLC frames that are no acknowledgements. */
function channelRequest({ octets, signalling }: Demand): BitWriter {
  return new BitWriter()
    .uint(0, 4)
    .uint(signalling ? 0 : 3, 2)
    .flag(false, true)
    .uint(Math.min(octets, 0xffff), 16);
}

/** The uplink control blocks. Those that report interference levels have none, and none has later additions. */
export const reply = {
  /** 11.2.2 */
  controlAck: (tlli: number): Octets => message(0x01).uint(tlli, 32).uint(3, 2).flag(false).finish(CS_1_SIZE),

  /** 11.2.6 */
  downlinkAck: (tfi: number, { final, start, received }: Acknowledgement, demand: Demand | undefined): Octets =>
    message(0x02)
      .uint(tfi, 5)
      .flag(final)
      .uint(start, 7)
      .flag(...received)
      .optional(demand && channelRequest(demand))
      .uint(LEVEL, 6)
      // RXQUAL and SIGN_VAR
      .uint(0, 9)
      .uint(0, 9)
      .finish(CS_1_SIZE),

  /** 11.2.8b */
  dummy: (tlli: number): Octets => message(0x03).uint(tlli, 32).finish(CS_1_SIZE),

  /** 11.2.16, as a two-phase access request. */
  resourceRequest: (tlli: number, capability: BitWriter, demand: Demand): Octets =>
    message(0x05)
      .optional(new BitWriter().uint(0, 2))
      .flag(true)
      .uint(tlli, 32)
      .optional(capability)
      .append(channelRequest(demand))
      .flag(false)
      .uint(LEVEL, 6)
      .uint(0, 10)
      .finish(CS_1_SIZE),
};
