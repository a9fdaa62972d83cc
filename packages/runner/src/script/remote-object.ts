import { inspect } from 'node:util';
import type { Reply, Request, Wire } from '../bridge/protocol.js';

/** How a proxy reaches the runner. */
export interface Link {
  ask(request: Request): Reply;
  /** The value in a reply. Throws the error in one. */
  unwrap(reply: Reply): unknown;
  encode(value: unknown): Wire;
  missed(target: number, name: string): void;
}

/** A proxy for an object or a function of the runner's. */
export function remoteObject(link: Link, target: number, callable: boolean): object {
  const perform = (request: Request): unknown => link.unwrap(link.ask(request));
  const call = (name: string | undefined, args: readonly unknown[]): unknown =>
    perform({ op: 'call', target, name, args: args.map((arg) => link.encode(arg)) });
  const describe = (): unknown => perform({ op: 'describe', target });
  const keys = (): string[] => perform({ op: 'keys', target }) as string[];
  const methods = new Map<string, unknown>();

  function get(name: string | symbol): unknown {
    if (name === Symbol.toPrimitive || name === 'toString' || name === inspect.custom) return describe;
    // Every `await` asks for `then`.
    if (typeof name === 'symbol' || name === 'then') return undefined;
    if (methods.has(name)) return methods.get(name);

    const reply = link.ask({ op: 'get', target, name });
    if (!('member' in reply)) return link.unwrap(reply);
    if (reply.member === 'method') methods.set(name, (...args: unknown[]) => call(name, args));
    else link.missed(target, name);
    return methods.get(name);
  }

  function has(name: string | symbol): boolean {
    if (typeof name === 'symbol') return false;
    const reply = link.ask({ op: 'get', target, name });
    return !('member' in reply && reply.member === 'missing');
  }

  // util.inspect looks past a proxy, at its target.
  const shell = Object.assign(callable ? () => undefined : {}, { [inspect.custom]: describe });
  return new Proxy(shell, {
    get: (_, name) => get(name),
    has: (_, name) => has(name),
    apply: (_, __, args: unknown[]) => call(undefined, args),
    ownKeys: keys,
    getOwnPropertyDescriptor: (_, name) =>
      keys().includes(name as string) ? { get: () => get(name), enumerable: true, configurable: true } : undefined,
    set(_, name, value) {
      if (typeof name === 'symbol') return false;
      perform({ op: 'set', target, name, value: link.encode(value) });
      methods.delete(name);
      return true;
    },
  });
}
