import { MANAGERS, type Interface, type Listing, type Properties } from './api.js';
import type { Connection, Signal } from './connection.js';

type Values = Record<string, unknown>;

/** The interfaces of a modem whose properties are kept. MessageManager's are not: reading them asks the SIM. */
const READ: readonly Interface[] = [
  'SimManager',
  'NetworkRegistration',
  'SupplementaryServices',
  'VoiceCallManager',
  'ConnectionManager',
];

/** The objects below a modem that are kept, under their manager: `GetCalls`, `CallAdded` and `CallRemoved`, and so on. */
const CHILDREN: Partial<Record<string, { readonly interface: Interface; readonly noun: string }>> = {
  VoiceCallManager: { interface: 'VoiceCall', noun: 'Call' },
  ConnectionManager: { interface: 'ConnectionContext', noun: 'Context' },
  MessageManager: { interface: 'Message', noun: 'Message' },
};

/** A copy of one modem's state, read once per interface and then kept up from oFono's signals. */
export class Mirror {
  /** Interface → object path → properties. */
  readonly #objects = new Map<string, Map<string, Values>>();
  /** One record for each time that an interface appears, so that late replies about an earlier one are told apart. */
  readonly #listed = new Map<Interface, { ready: boolean }>();

  constructor(
    private readonly connection: Connection,
    private readonly path: string,
    private readonly onChange: () => void,
    private readonly onUnreadable: (error: unknown) => void,
  ) {}

  async load(): Promise<void> {
    await this.#read('Modem', 'GetProperties', (properties) => {
      this.#table('Modem').set(this.path, properties as Values);
      this.#follow((properties as Properties['Modem']).Interfaces);
    });
  }

  /** Whether the modem has the interface now, with its state read. */
  has(name: Interface): boolean {
    return name === 'Modem' || this.#listed.get(name)?.ready === true;
  }

  get<I extends Interface>(name: I, path = this.path): Properties[I] | undefined {
    return this.#objects.get(name)?.get(path) as Properties[I] | undefined;
  }

  all<I extends Interface>(name: I): Listing<I> {
    return [...this.#table(name)] as Listing<I>;
  }

  apply({ path, interface: name, member, body }: Signal): void {
    const children = CHILDREN[name];
    if (member === 'PropertyChanged') this.#change(name, path, body[0] as string, body[1]);
    else if (children && member === `${children.noun}Added`)
      this.#table(children.interface).set(body[0] as string, body[1] as Values);
    else if (children && member === `${children.noun}Removed`)
      this.#table(children.interface).delete(body[0] as string);
  }

  #change(name: string, path: string, property: string, value: unknown): void {
    const values = this.#objects.get(name)?.get(path);
    if (!values) return;
    values[property] = value;
    if (name === 'Modem' && property === 'Interfaces') this.#follow(value as string[]);
    // The new list comes later, and after a quick reset it is the same as the old one.
    if (name === 'Modem' && property === 'Powered' && value === false) this.#follow([]);
    // oFono drops these two without a signal, and announces the next status before the next network.
    if (name === 'NetworkRegistration' && property === 'Status' && value !== 'registered' && value !== 'roaming') {
      delete values['MobileCountryCode'];
      delete values['MobileNetworkCode'];
    }
  }

  #follow(fullNames: readonly string[]): void {
    for (const name of [...READ, 'MessageManager'] as const) {
      const listed = fullNames.includes(`org.ofono.${name}`);
      if (listed && !this.#listed.has(name)) void this.#add(name);
      if (!listed) this.#drop(name);
    }
  }

  async #add(name: Interface): Promise<void> {
    const appearance = { ready: false };
    const isCurrent = (): boolean => this.#listed.get(name) === appearance;
    const children = CHILDREN[name];
    this.#listed.set(name, appearance);
    try {
      if (READ.includes(name))
        await this.#read(name, 'GetProperties', (properties) => {
          if (isCurrent()) this.#table(name).set(this.path, properties as Values);
        });
      if (children)
        await this.#read(name, `Get${children.noun}s`, (listing) => {
          if (isCurrent()) this.#objects.set(children.interface, new Map(listing as [string, Values][]));
        });
      appearance.ready = true;
      this.onChange();
    } catch (error) {
      // It went away while it was being read. The next list that names it has it read again.
      if (isCurrent()) this.#drop(name);
      this.onUnreadable(error);
    }
  }

  /** modem-api.txt: with an interface, all its data is void. No signal says that its calls or contexts are gone. */
  #drop(name: Interface): void {
    this.#listed.delete(name);
    this.#objects.delete(name);
    for (const [child, manager] of Object.entries(MANAGERS)) if (manager === name) this.#objects.delete(child);
  }

  #read(name: Interface, member: string, keep: (result: unknown) => void): Promise<unknown> {
    return this.connection.call({
      what: `${name}.${member} of ${this.path}`,
      path: this.path,
      interface: `org.ofono.${name}`,
      member,
      onReply: ([result]) => keep(result),
    });
  }

  #table(name: string): Map<string, Values> {
    const table = this.#objects.get(name) ?? new Map<string, Values>();
    this.#objects.set(name, table);
    return table;
  }
}
