import { EventEmitter } from 'node:events';
import type { Keys } from '../ciphers/a5.js';
import type { Identity, LocationArea } from '../codec/identity.js';
import type { Message } from '../codec/message.js';
import type { Octets } from '../codec/octets.js';
import type { HandsetError } from '../errors.js';
import type { Equipment } from '../rr/equipment.js';
import type { Sim } from '../sim/sim.js';
import { MmCause } from './causes.js';
import { mm, type Credentials } from './messages.js';

/** TS 24.008 10.5.1.2 */
const NO_KEY = 7;

/**
 * Who the phone is to the network: the SIM, the equipment, and what the network has assigned. It answers the common
 * procedures of TS 24.008 4.3. `forgotten` tells that the network no longer has the phone registered.
 */
export class Subscriber extends EventEmitter<{ forgotten: [] }> {
  /** Where the last update succeeded. */
  area: LocationArea | undefined;
  /** Why the SIM is of no use until the phone is told to register again. */
  invalid: HandsetError | undefined;
  /** Of the last authentication. */
  keys: Keys | undefined;
  #tmsi: number | undefined;
  #keySequence = NO_KEY;

  constructor(
    readonly sim: Sim,
    readonly equipment: Equipment,
    private readonly wrongKc = false,
  ) {
    super();
  }

  credentials(): Credentials {
    const type = this.invalid ? 'imei' : this.#tmsi === undefined ? 'imsi' : 'tmsi';
    return { keySequence: this.#keySequence, identity: this.identity(type) };
  }

  identity(type: Identity['type']): Identity {
    if (type === 'imsi') return { type, value: this.sim.imsi };
    if (type === 'imei') return { type, value: this.equipment.transmittedImei };
    if (type === 'imeisv') return { type, value: this.equipment.imeisv };
    return type === 'tmsi' && this.#tmsi !== undefined ? { type, value: this.#tmsi } : { type: 'none' };
  }

  isCalled({ type, value }: Identity): boolean {
    return type === 'tmsi' ? value === this.#tmsi : type === 'imsi' && value === this.sim.imsi;
  }

  /** 4.3.1.2: an IMSI in place of a TMSI deletes the TMSI, and no identity at all keeps it. */
  assign(area: LocationArea, identity: Identity | undefined): void {
    this.area = area;
    if (identity) this.#tmsi = identity.type === 'tmsi' ? identity.value : undefined;
  }

  authenticate(keySequence: number, rand: Octets, autn: Octets | undefined): Message {
    const answer = this.sim.authenticate(rand, autn);
    if (answer.type === 'mac-failure') return mm.authenticationFailure(MmCause.MAC_FAILURE);
    if (answer.type === 'sync-failure') return mm.authenticationFailure(MmCause.SYNCH_FAILURE, answer.auts);
    this.#keySequence = keySequence;
    const stored = (key: Octets): Octets => (this.wrongKc ? key.map((octet) => ~octet) : key);
    this.keys = { kc: stored(answer.kc), kc128: answer.kc128 && stored(answer.kc128) };
    return mm.authenticationResponse(answer.response);
  }

  /** Deletes all that the network has assigned. With a reason, the SIM is invalid too. */
  forget(invalid?: HandsetError): void {
    this.area = this.#tmsi = this.keys = undefined;
    this.#keySequence = NO_KEY;
    this.invalid = invalid ?? this.invalid;
    this.emit('forgotten');
  }
}
