import { hex, octets, Reader, uint, type Octets } from '../codec/octets.js';
import { Malformed } from '../errors.js';
import { decodeLlc, encodeLlc, FCS_SIZE, isDummy, Unnumbered, type LlcFrame } from './frame.js';
import { decodeXid, encodeXid, Xid, type XidParameter } from './xid.js';

/** TS 44.064 6.2.3 */
export const SIGNALLING_SAPI = 1;
export const DATA_SAPIS: readonly number[] = [3, 5, 9, 11];

const MODULUS = 512;
/** 8.4.2: how far back a frame is taken for a copy. */
const MEMORY = 32;

export interface LinkUser {
  transmit(frame: Octets, sapi: number): void;
  received(sapi: number, info: Octets): void;
  /** Answers the parameters that the network proposes to SNDCP. */
  negotiate(proposal: Octets): Octets;
}

interface Entity {
  /** V(U) */
  next: number;
  /** N201-U */
  maxInfo: number;
  /** The numbers and checksums of the last frames. */
  readonly recent: string[];
}

/** The link between the phone and the SGSN, in unacknowledged operation (TS 44.064 8.4): one entity for each SAPI. */
export class LogicalLink {
  readonly #entities = new Map<number, Entity>();

  constructor(private readonly user: LinkUser) {}

  /** 8.3.1: for a phone that the SGSN does not know yet. */
  reset(): void {
    this.#entities.clear();
  }

  maxInfo(sapi: number): number {
    return this.#entity(sapi).maxInfo;
  }

  send(sapi: number, info: Octets): void {
    const entity = this.#entity(sapi);
    const sequence = entity.next;
    entity.next = (sequence + 1) % MODULUS;
    this.user.transmit(encodeLlc({ format: 'UI', sapi, sequence, ciphered: false, info }), sapi);
  }

  receive(data: Octets): void {
    if (isDummy(data)) return;
    const frame = decodeLlc(data);
    if (frame.format === 'U') return this.#onUnnumbered(frame);
    if (frame.ciphered) throw new Malformed('it is ciphered, and the phone has no GEA');
    const { recent } = this.#entity(frame.sapi);
    // The number alone is not enough: osmo-sgsn counts from 0 again when a phone confirms its P-TMSI a second time.
    const mark = `${frame.sequence} ${hex(data.subarray(-FCS_SIZE))}`;
    if (recent.includes(mark)) return;
    if (recent.push(mark) > MEMORY) recent.shift();
    this.user.received(frame.sapi, frame.info);
  }

  #onUnnumbered({ sapi, code, command, pollFinal, info }: LlcFrame & { format: 'U' }): void {
    if (!command) return;
    const respond = (response: number, body: Octets): void =>
      this.user.transmit(encodeLlc({ format: 'U', sapi, code: response, command: false, pollFinal, info: body }), sapi);
    if (code === Unnumbered.XID) respond(code, encodeXid(decodeXid(info).flatMap((each) => this.#agree(sapi, each))));
    // 8.5.4: the phone stays in the disconnected mode.
    else if (code === Unnumbered.SABM || code === Unnumbered.DISC) respond(Unnumbered.DM, octets());
  }

  /** 8.5.3: a parameter that the response leaves out is accepted as it was proposed. */
  #agree(sapi: number, { type, value }: XidParameter): XidParameter[] {
    if (type === Xid.RESET) this.reset();
    if (type === Xid.VERSION) return [{ type, value: octets(0) }];
    if (type === Xid.LAYER_3) return [{ type, value: this.user.negotiate(value) }];
    if (type !== Xid.N201_U) return [];
    const size = new Reader(value).uint(2);
    if (size < 140 || size > 1520) throw new Malformed(`N201-U must be from 140 to 1520, and is ${size}`);
    this.#entity(sapi).maxInfo = size;
    return [{ type, value: uint(size, 2) }];
  }

  #entity(sapi: number): Entity {
    let entity = this.#entities.get(sapi);
    // Table 9
    if (!entity)
      this.#entities.set(sapi, (entity = { next: 0, maxInfo: sapi === SIGNALLING_SAPI ? 400 : 500, recent: [] }));
    return entity;
  }
}
