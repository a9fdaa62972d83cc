import { inspect } from 'node:util';
import { decode, describeError, encode, isError, isPlain, reviveError, type Side } from '../bridge/codec.js';
import { Handles } from '../bridge/handles.js';
import type { Outcome, Reply, Wire, WireError, WireHandle } from '../bridge/protocol.js';
import { notify, request } from './channel.js';
import { remoteObject, type Link } from './remote-object.js';
import { callSite, stackAt, withoutMachinery, type CallSite } from './stacks.js';

interface Pending {
  readonly site: CallSite;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** The test's end of the bridge: stands in for the runner's objects, and serves the test's functions. */
export class ObjectClient implements Side, Link {
  readonly ask = request;
  readonly #own = new Handles();
  readonly #remote = new Handles();
  readonly #promises = new Handles();
  readonly #errors = new Handles<Error>();
  readonly #ownErrors = new Handles<Error>();
  readonly #pending = new Map<number, Pending>();
  /** The object that last lacked a member, by the member's name. */
  readonly #misses = new Map<string, number>();

  encode(value: unknown): Wire {
    return encode(value, this);
  }

  unwrap(reply: Reply): unknown {
    if ('error' in reply) throw this.#raise(reply.error, callSite());
    return 'value' in reply ? decode(reply.value, this) : undefined;
  }

  missed(target: number, name: string): void {
    this.#misses.set(name, target);
  }

  settle(id: number, outcome: Outcome): void {
    // The event can overtake the message that brings the promise.
    this.fromHandle({ type: 'promise', id });
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    if ('error' in outcome) pending?.reject(this.#raise(outcome.error, pending.site));
    else pending?.resolve(decode(outcome.value, this));
  }

  async invoke(id: number, callback: number, args: readonly Wire[]): Promise<void> {
    try {
      const callee = this.#own.get(callback) as (...args: unknown[]) => unknown;
      notify({ op: 'return', id, value: this.encode(await callee(...args.map((arg) => decode(arg, this)))) });
    } catch (error) {
      notify({ op: 'return', id, error: this.toError(error) });
    }
  }

  /** The reason for an abort, placed at the last call that the test is waiting for. */
  interruption(reason: WireError): Error {
    return this.#raise(reason, [...this.#pending.values()].at(-1)?.site);
  }

  /** Rejects the calls that the test has left under way. One that nobody listens to then fails it. */
  abandonCalls(): void {
    const reason = describeError(new Error('the test returned while this call was under way. Is an await missing?'));
    for (const id of this.#pending.keys()) this.settle(id, { error: reason });
  }

  toHandle(value: object): WireHandle | undefined {
    const remoteId = this.#remote.idOf(value);
    if (remoteId !== undefined) return { type: 'object', id: remoteId };
    if (typeof value === 'function') return { type: 'callback', id: this.#own.add(value) };
    return isPlain(value) ? undefined : { type: 'opaque', id: this.#own.add(value), text: inspect(value) };
  }

  fromHandle({ type, id }: WireHandle): unknown {
    if (type === 'callback' || type === 'opaque') return this.#own.get(id);
    if (type !== 'promise') return this.#remote.standIn(id, () => remoteObject(this, id, type === 'function'));
    return this.#promises.standIn(id, () => {
      const site = callSite();
      return new Promise((resolve, reject) => this.#pending.set(id, { site, resolve, reject }));
    });
  }

  toError(thrown: unknown): WireError {
    if (!isError(thrown)) return describeError(typeof thrown === 'string' ? thrown : inspect(thrown));
    const wire = describeError(thrown);
    const message = this.#explained(wire);
    const stack = wire.stack && withoutMachinery(wire.stack.replace(wire.message, () => message));
    const id = this.#errors.idOf(thrown);
    return { ...wire, message, stack, id, guestId: id === undefined ? this.#ownErrors.add(thrown) : undefined };
  }

  fromError(wire: WireError): Error {
    const own = wire.guestId === undefined ? undefined : this.#ownErrors.get(wire.guestId);
    return own ?? (wire.id === undefined ? reviveError(wire) : this.#errors.standIn(wire.id, () => reviveError(wire)));
  }

  #raise(wire: WireError, site: CallSite | undefined): Error {
    // An abort rejects many calls with one error. The first to see it is the one that the test was waiting for.
    const known = wire.id === undefined ? undefined : this.#errors.get(wire.id);
    return known ?? this.fromError({ ...wire, stack: stackAt(wire, site) });
  }

  /** A missing member reads as undefined, as on any object, so V8 complains of the call and not of the name. */
  #explained({ name, message }: WireError): string {
    const member = name === 'TypeError' ? /([\w$]+) is not a function/.exec(message)?.[1] : undefined;
    const target = member === undefined ? undefined : this.#misses.get(member);
    if (member === undefined || target === undefined) return message;
    return this.unwrap(request({ op: 'explain', target, name: member })) as string;
  }
}
