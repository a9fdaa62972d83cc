import { EventEmitter } from 'node:events';
import { CellrigError, messageOf } from '@cellrig/core';
import { Message, MessageFlag, MessageType, sessionBus, Variant, type MessageBus } from 'dbus-next';
import { OfonoError } from './ofono-error.js';

const OFONO = 'org.ofono';
const DAEMON = {
  destination: 'org.freedesktop.DBus',
  path: '/org/freedesktop/DBus',
  interface: 'org.freedesktop.DBus',
};

/** A boolean or a string in a variant, as `SetProperty` takes it. */
export const variant = (value: boolean | string): Variant => new Variant(typeof value === 'boolean' ? 'b' : 's', value);

export interface Request {
  /** Names the call in errors. */
  readonly what: string;
  readonly destination?: string;
  readonly path: string;
  readonly interface: string;
  readonly member: string;
  readonly signature?: string;
  readonly body?: unknown[];
  /** Sees the reply before any signal that follows it. The promise cannot, as it settles a tick later. */
  readonly onReply?: (body: unknown[]) => void;
}

export interface Signal {
  readonly path: string;
  /** Without `org.ofono.`. */
  readonly interface: string;
  readonly member: string;
  readonly body: unknown[];
}

interface Events {
  signal: [Signal];
  /** oFono took its name on the bus, or gave it up. */
  presence: [present: boolean];
  /** The bus itself is gone. */
  broken: [CellrigError];
}

function unwrap(value: unknown): unknown {
  if (value instanceof Variant) return unwrap(value.value);
  if (Array.isArray(value)) return value.map(unwrap);
  if (typeof value !== 'object' || value === null || Buffer.isBuffer(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unwrap(item)]));
}

export function systemBusAddress(): string {
  return process.env['DBUS_SYSTEM_BUS_ADDRESS'] ?? 'unix:path=/var/run/dbus/system_bus_socket';
}

/**
 * A connection to the bus that oFono is on. It works on plain messages: dbus-next's proxies hold the interfaces that
 * an object had when it was introspected, and those of a modem change all the time.
 */
export class Connection extends EventEmitter<Events> {
  readonly #bus: MessageBus;
  readonly #pending = new Map<number, (reply: Message | CellrigError) => void>();
  #broken: CellrigError | undefined;

  constructor(readonly address: string) {
    super();
    this.#bus = sessionBus({ busAddress: address });
    this.#bus.on('message', (message) => this.#receive(message));
    (this.#bus as EventEmitter).on('error', (error) => this.#break(messageOf(error)));
    // dbus-next tells of a bus that closes only on this inner emitter.
    const transport = Reflect.get(this.#bus, '_connection') as EventEmitter;
    transport.on('end', () => this.#break('the bus closed the connection'));
  }

  /** Asks the bus for oFono's signals and for word of its coming and going. */
  async subscribe(): Promise<void> {
    for (const rule of [
      `sender='${OFONO}'`,
      `sender='${DAEMON.destination}',member='NameOwnerChanged',arg0='${OFONO}'`,
    ])
      await this.#askBus('AddMatch', `type='signal',${rule}`);
  }

  async isOfonoPresent(): Promise<boolean> {
    return (await this.#askBus('NameHasOwner', OFONO)) === true;
  }

  /** Resolves to the reply's arguments, with all variants unwrapped. */
  call({ what, onReply, ...fields }: Request): Promise<unknown[]> {
    return new Promise((resolve, reject) => {
      if (this.#broken) throw this.#broken;
      const serial = this.#bus.newSerial();
      this.#bus.send(new Message({ destination: OFONO, ...fields, serial, flags: MessageFlag.NO_AUTO_START }));
      this.#pending.set(serial, (reply) => {
        if (reply instanceof CellrigError) reject(reply);
        else if (reply.type === MessageType.ERROR) reject(new OfonoError(what, reply.errorName, String(reply.body[0])));
        else {
          const body = reply.body.map(unwrap);
          onReply?.(body);
          resolve(body);
        }
      });
    });
  }

  /** Resolves once all signals have arrived that oFono sent before now. */
  async catchUp(): Promise<void> {
    await this.call({ what: 'Ping', path: '/', interface: 'org.freedesktop.DBus.Peer', member: 'Ping' });
  }

  close(): void {
    this.removeAllListeners();
    this.#break('the connection is closed');
    this.#bus.disconnect();
  }

  async #askBus(member: string, argument: string): Promise<unknown> {
    return (await this.call({ ...DAEMON, what: member, member, signature: 's', body: [argument] }))[0];
  }

  #receive(message: Message): void {
    if (message.replySerial !== undefined) {
      this.#pending.get(message.replySerial)?.(message);
      this.#pending.delete(message.replySerial);
    } else if (message.sender === DAEMON.destination) {
      if (message.member === 'NameOwnerChanged') this.emit('presence', message.body[2] !== '');
    } else if (message.type === MessageType.SIGNAL) {
      const { path, member, body } = message;
      this.emit('signal', {
        path,
        interface: message.interface.slice(OFONO.length + 1),
        member,
        body: body.map(unwrap),
      });
    }
  }

  #break(reason: string): void {
    if (this.#broken) return;
    this.#broken = new CellrigError('device', `no D-Bus at ${this.address}: ${reason}`);
    this.emit('broken', this.#broken);
    for (const settle of this.#pending.values()) settle(this.#broken);
    this.#pending.clear();
  }
}
