import { inspect, types } from 'node:util';
import { answerFor, ownerOf } from '../context/owner.js';
import { decode, describeError, encode, isError, isPlain, reviveError, type Side } from './codec.js';
import { Handles } from './handles.js';
import { explainMissing, memberNames, nameOf } from './members.js';
import type { GuestEvent, Outcome, Reply, Request, Wire, WireError, WireHandle } from './protocol.js';

interface Pending {
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** The runner's end of the bridge: serves its objects to one guest, and stands in for the guest's functions. */
export class ObjectServer implements Side {
  readonly #emit: (event: GuestEvent) => void;
  readonly #own = new Handles();
  readonly #guests = new Handles();
  readonly #errors = new Handles<Error>();
  readonly #guestErrors = new Handles<Error>();
  readonly #names = new Map<object, string>();
  readonly #invocations = new Map<number, Pending>();
  #lastInvocation = 0;
  #closed: Error | undefined;

  constructor(emit: (event: GuestEvent) => void) {
    this.#emit = emit;
  }

  /** Passes an object by handle whatever it holds, and calls it by this name in messages. */
  publish(name: string, target: object): void {
    this.#own.add(target);
    this.#names.set(target, name);
  }

  answer(request: Request): Reply {
    try {
      return this.#perform(request);
    } catch (error) {
      return { error: this.toError(error) };
    }
  }

  /** The guest has finished a callback. */
  returned(id: number, outcome: Outcome): void {
    const pending = this.#invocations.get(id);
    if ('error' in outcome) pending?.reject(this.fromError(outcome.error));
    else pending?.resolve(decode(outcome.value, this));
    this.#invocations.delete(id);
  }

  /** The guest is gone: its callbacks reject from now on. */
  close(reason: Error): void {
    this.#closed ??= reason;
    for (const pending of this.#invocations.values()) pending.reject(this.#closed);
    this.#invocations.clear();
  }

  toHandle(value: object): WireHandle | undefined {
    const guestId = this.#guests.idOf(value);
    if (guestId !== undefined) return { type: typeof value === 'function' ? 'callback' : 'opaque', id: guestId };
    const known = this.#own.idOf(value) !== undefined;
    if (!known && isData(value)) return undefined;
    const id = this.#own.add(value);
    if (typeof value === 'function') return { type: 'function', id };
    if (!types.isPromise(value)) return { type: 'object', id, text: this.#nameOf(value) };
    if (!known) void this.#report(id, value);
    return { type: 'promise', id };
  }

  fromHandle({ type, id, text = '' }: WireHandle): unknown {
    if (type === 'callback') return this.#guests.standIn(id, () => this.#invoke.bind(this, id));
    if (type === 'opaque') return this.#guests.standIn(id, () => new Opaque(text));
    return this.#target(id);
  }

  toError(error: unknown): WireError {
    if (!isError(error)) return describeError(error);
    return { ...describeError(error), id: this.#errors.add(error), guestId: this.#guestErrors.idOf(error) };
  }

  fromError(wire: WireError): Error {
    const original = wire.id === undefined ? undefined : this.#errors.get(wire.id);
    if (!original) {
      const revive = (): Error => reviveError(wire);
      return wire.guestId === undefined ? revive() : this.#guestErrors.standIn(wire.guestId, revive);
    }
    // The guest's stack leads to the line of the test, which is what its author looks for.
    if (wire.stack !== undefined) Reflect.set(original, 'stack', wire.stack);
    return original;
  }

  #perform(request: Request): Reply {
    const target = this.#target(request.target);
    const name = (): string => this.#nameOf(target);
    switch (request.op) {
      case 'get': {
        const value: unknown = Reflect.get(target, request.name);
        if (value === undefined && !(request.name in target)) return { member: 'missing' };
        const isMethod = typeof value === 'function' && this.#guests.idOf(value) === undefined;
        return isMethod ? { member: 'method' } : { value: encode(value, this) };
      }
      case 'set':
        if (!Reflect.set(target, request.name, decode(request.value, this)))
          throw new TypeError(`"${request.name}" of ${name()} is read-only`);
        return { value: null };
      case 'call': {
        const callee: unknown = request.name === undefined ? target : Reflect.get(target, request.name);
        if (typeof callee !== 'function') throw new TypeError(`"${request.name ?? name()}" is not a function`);
        const args = request.args.map((arg) => decode(arg, this));
        const owner =
          ownerOf(target) ?? (isPlain(target) || callee === target || this.#names.has(target) ? undefined : name());
        return {
          value: encode(
            answerFor(owner, (): unknown => Reflect.apply(callee, target, args)),
            this,
          ),
        };
      }
      case 'keys':
        return { value: Object.keys(target) };
      case 'describe':
        return { value: memberNames(target).includes('toString') ? (target as Opaque).toString() : name() };
      case 'explain':
        return { value: explainMissing(name(), request.name, memberNames(target)) };
    }
  }

  #nameOf(target: object): string {
    return this.#names.get(target) ?? nameOf(target);
  }

  #target(id: number): object {
    const target = this.#own.get(id);
    if (!target) throw new RangeError(`the test refers to object ${id}, which it was never given`);
    return target;
  }

  async #report(id: number, promise: Promise<unknown>): Promise<void> {
    try {
      this.#emit({ op: 'settle', id, value: encode(await promise, this) });
    } catch (error) {
      this.#emit({ op: 'settle', id, error: this.toError(error) });
    }
  }

  #invoke(callback: number, ...values: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw this.#closed;
      const args: Wire[] = values.map((value) => encode(value, this));
      const id = ++this.#lastInvocation;
      this.#invocations.set(id, { resolve, reject });
      this.#emit({ op: 'invoke', id, callback, args });
    });
  }
}

/** A plain object with methods or accessors has state that a copy would lose. */
function isData(value: object): boolean {
  const properties = Object.values(Object.getOwnPropertyDescriptors(value));
  return isPlain(value) && properties.every((property) => 'value' in property && typeof property.value !== 'function');
}

/** An object of the guest's, which the runner can only print and hand back. */
class Opaque {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  toString(): string {
    return this.#text;
  }

  [inspect.custom](): string {
    return this.#text;
  }
}
