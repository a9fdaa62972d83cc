import type { TestJob } from '@cellrig/core';
import { explainMissing, memberNames, nameOf } from '@cellrig/runner/bridge';
import type { Exception } from './exception.js';
import { exceptionsFor } from './exceptions.js';
import { placeKeywords, type Keywords } from './keywords.js';
import { camelCase, indexOfName, snakeCase } from './names.js';
import { signatureOf, type Signature } from './signature.js';

type Member = { readonly missing: string } | (({ readonly value: unknown } | { method: true }) & Traits);
type Traits = Pick<Exception, 'returnsTuple' | 'raises' | 'isQuestion'>;

/** What the Python package calls to reach any object: it turns Python's names and calls into TypeScript's. */
export class Adapter {
  readonly #job: TestJob;
  readonly #exceptions: readonly Exception[];

  constructor(job: TestJob) {
    this.#job = job;
    this.#exceptions = exceptionsFor(job);
  }

  get(target: object, name: string): Member {
    const found = this.#find(target, name);
    if (!found) return { missing: explainMissing(this.describe(target), name, this.names(target)) };
    const { returnsTuple, raises, isQuestion } = this.#exceptionsOf(target, name).reduce<Traits>(
      (a, b) => ({ ...b, ...a }),
      {},
    );
    if (typeof found.value !== 'function') return { value: found.value, returnsTuple };
    return { method: true, returnsTuple, raises, isQuestion };
  }

  /** False when the object has no such property, and Python keeps the attribute to itself. */
  set(target: object, name: string, value: unknown): boolean {
    const member = memberFor(target, name);
    if (member === undefined || typeof Reflect.get(target, member) === 'function') return false;
    if (Reflect.set(target, member, value)) return true;
    throw new TypeError(`"${name}" of ${this.describe(target)} is read-only`);
  }

  /** Calls a method, or without a name the target itself. */
  call(target: object, name: string | undefined, positional: readonly unknown[], keywords?: Keywords): unknown {
    const callee = name === undefined ? target : this.#find(target, name)?.value;
    if (typeof callee !== 'function') throw new TypeError(`${name ?? this.describe(target)} is not callable`);
    if (!keywords) return Reflect.apply(callee, target, positional);
    return this.#signatures(target, name, callee).then((signatures): unknown =>
      Reflect.apply(callee, target, placeKeywords(name ?? callee.name, signatures, positional, keywords)),
    );
  }

  names(target: object): string[] {
    const added = this.#exceptions.flatMap(({ on, name, member }) => (name && member && on(target) ? name : []));
    return [...new Set([...memberNames(target).map(snakeCase), ...added])].filter((name) => name[0] !== '_').sort();
  }

  /** For messages: `Hlr osmo-hlr_127.0.42.2`. */
  describe(target: object): string {
    if (target === this.#job.tenv) return 'tenv';
    return [...new Set([nameOf(target), this.#title(target)])].join(' ');
  }

  /** For `str()`. */
  text(target: object): string {
    return memberNames(target).includes('toString') ? String(this.call(target, 'toString', [])) : this.#title(target);
  }

  /** For `iter()`. Undefined for an object that holds no items. */
  items(target: object): unknown[] | undefined {
    return Symbol.iterator in target ? [...(target as Iterable<unknown>)] : undefined;
  }

  #title(target: object): string {
    const title = ['name', 'label'].find((name) => typeof Reflect.get(target, name) === 'function');
    const text = title && this.call(target, title, []);
    return typeof text === 'string' ? text : nameOf(target);
  }

  #exceptionsOf(target: object, name: string): Exception[] {
    return this.#exceptions.filter((exception) => (exception.name ?? name) === name && exception.on(target));
  }

  #find(target: object, name: string): { value: unknown } | undefined {
    const exception = this.#exceptions.find((entry) => entry.name === name && entry.member && entry.on(target));
    if (exception?.member) return { value: exception.member(target as never) };
    const member = memberFor(target, name);
    return member === undefined ? undefined : { value: Reflect.get(target, member) };
  }

  async #signatures(target: object, name: string | undefined, callee: object): Promise<Signature[]> {
    const signatures = [signatureOf(callee)];
    if (name === undefined) return signatures;
    signatures.unshift(...this.#exceptionsOf(target, name).flatMap(({ signature }) => signature ?? []));

    // A factory of tenv stands in for a plugin's function, whose first parameter is the context.
    if ('load' in callee && typeof callee.load === 'function') {
      const { default: factory } = await (callee.load as () => Promise<{ default: object }>)();
      const { names, options } = signatureOf(factory);
      signatures.push({ names: names.slice(1), options: typeof options === 'number' ? options - 1 : options });
    }
    const member = memberFor(target, name) ?? name;
    for (let holder = Reflect.getPrototypeOf(target); holder; holder = Reflect.getPrototypeOf(holder)) {
      const overridden: unknown = Reflect.getOwnPropertyDescriptor(holder, member)?.value;
      if (typeof overridden === 'function') signatures.push(signatureOf(overridden));
    }
    return signatures;
  }
}

function memberFor(target: object, name: string): string | undefined {
  // Listing the members costs more than all the rest of a call.
  const usual = [name, camelCase(name)].find((member) => member in target && !(member in Object.prototype));
  if (usual !== undefined) return usual;
  const members = memberNames(target);
  return members[indexOfName(members, name)];
}
