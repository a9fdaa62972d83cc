import type { Log } from '../errors.js';
import type { PacketService } from '../packet/packet-service.js';
import { DialUp } from '../ppp/dial-up.js';
import type { Proof } from '../sm/options.js';
import type { PdpContext } from '../sm/pdp-context.js';
import { CME, oneOf, Refusal, textOf, type Command, type Commands, type Terminal } from './command.js';
import { information, type Value } from './syntax.js';

const IDS = [1, 2, 3, 4, 5, 6, 7];
const TYPES = { IP: 'ip', IPV6: 'ipv6', IPV4V6: 'dual' } as const;
const TYPE_NAMES = ['IP', 'IPV6', 'IPV4V6'] as const;
/** TS 27.007 10.2.1.1: `*99#`, or with a context's id `*99***2#` */
const PACKET_NUMBER = /^\*99(?:\*\*(?:1|PPP)?\*(\d))?#$/i;

interface Definition {
  readonly type: keyof typeof TYPES;
  readonly apn: string;
  context?: PdpContext;
}

/** The PDP contexts that terminals have defined (TS 27.007 10.1), which all ports of a modem share. */
export class Contexts {
  readonly #defined = new Map<number, Definition>();

  constructor(
    private readonly packet: PacketService,
    private readonly log: Log,
  ) {}

  /** `otherCalls` takes the numbers that are no request for packet data. */
  commands(terminal: Terminal, otherCalls?: Command): Commands {
    const each = (line: (id: number, definition: Definition) => string): string[] =>
      [...this.#defined].map(([id, definition]) => line(id, definition));
    const ids = `(1-${IDS.length})`;
    return {
      '+CGDCONT': {
        set: ([id, type, apn]) => this.#define(oneOf(id, IDS), type, apn),
        read: () => each((id, { type, apn }) => information('+CGDCONT', id, type, apn, '', 0, 0)),
        test: () => TYPE_NAMES.map((type) => `+CGDCONT: ${ids},"${type}",,,(0),(0)`),
      },
      '+CGACT': {
        set: async ([state, ...chosen]) => {
          const on = oneOf(state, [0, 1]) === 1;
          for (const definition of this.#chosen(chosen))
            await (on ? this.#activate(definition) : definition.context?.deactivate());
        },
        read: () => each((id, { context }) => information('+CGACT', id, Number(context?.active ?? false))),
        test: () => '+CGACT: (0,1)',
      },
      '+CGPADDR': {
        set: ([id]) => {
          const { context } = this.#find(id);
          const addresses = context?.active ? [context.ipv4, context.ipv6] : [];
          return information('+CGPADDR', id, ...addresses.filter((address) => address !== undefined));
        },
      },
      '+CGDATA': {
        set: ([protocol = 'PPP', id = 1]) => {
          oneOf(protocol, ['PPP']);
          this.#dialUp(terminal, id);
        },
        test: () => '+CGDATA: ("PPP")',
      },
      D: {
        run: (values) => {
          const [number, id = '1'] = PACKET_NUMBER.exec(textOf(values[0])) ?? [];
          if (number !== undefined) return this.#dialUp(terminal, Number(id));
          if (!otherCalls?.run) throw Refusal.plain('NO CARRIER');
          return otherCalls.run(values);
        },
      },
    };
  }

  #define(id: number, type: Value, apn: Value = ''): void {
    if (this.#defined.get(id)?.context?.active) throw Refusal.equipment(CME.notAllowed);
    if (type === undefined) this.#defined.delete(id);
    else this.#defined.set(id, { type: oneOf(type, TYPE_NAMES), apn: textOf(apn) });
  }

  #find(id: Value): Definition {
    const definition = this.#defined.get(oneOf(id, IDS));
    if (!definition) throw Refusal.equipment(CME.badParameters);
    return definition;
  }

  #chosen(ids: readonly Value[]): Definition[] {
    return ids.length === 0 ? [...this.#defined.values()] : ids.map((id) => this.#find(id));
  }

  async #activate(definition: Definition, proofs?: readonly Proof[]): Promise<PdpContext> {
    if (!definition.context?.active)
      definition.context = await this.packet.activate({ apn: definition.apn, type: TYPES[definition.type], proofs });
    return definition.context;
  }

  #dialUp(terminal: Terminal, id: Value): void {
    const definition = this.#find(id);
    // Of PPP's network protocols the phone has IPCP alone.
    if (definition.type === 'IPV6') throw Refusal.equipment(CME.notSupported);
    const line = terminal.goOnline({
      receive: (data) => session.receive(data),
      lost: () => session.end('the terminal has gone'),
    });
    const session = new DialUp({
      write: (data) => line.write(data),
      activate: (proofs) => this.#activate(definition, proofs),
      ended: (reason) => {
        this.log(`PPP has ended: ${reason}`);
        line.hangUp();
      },
      log: this.log,
    });
  }
}
