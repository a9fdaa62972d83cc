import { BaseModem, CellrigError, type ContextProtocol, type Kpis } from '@cellrig/core';
import type { Attachment, PacketService, PdpContext } from '@cellrig/handset';
import { Namespace } from './tunnel.js';

/** Ends with the test, and words the phone's errors for the test's report. */
type Perform = <Result>(action: string, perform: () => Result | Promise<Result>) => Promise<Result>;

interface Entry {
  readonly pdp: PdpContext;
  /** Resolves to the function that removes the context's device. */
  tunnel?: Promise<() => Promise<void>>;
  /** Why it is no longer active. */
  ended?: string;
}

/** The part of a software phone that is `PacketData`. */
export abstract class PacketModem extends BaseModem {
  #served: { readonly packet: PacketService; readonly perform: Perform } | undefined;
  readonly #namespace = new Namespace(this.context, this.imsi());
  /** The phone gives a context's number to the next one. A test may hold an id for longer, so these are never reused. */
  readonly #contexts = new Map<string, Entry>();
  #count = 0;

  /** For the constructor to call. */
  protected servePackets(packet: PacketService, perform: Perform): void {
    this.#served = { packet, perform };
    packet.on('attachment', (attachment) => this.#logAttachment(attachment));
  }

  /** The phone roams wherever it is registered. */
  override attach(): Promise<void> {
    return this.#phone.perform('attach for GPRS', () => this.#phone.packet.attach());
  }

  override async detach(): Promise<void> {
    await this.#phone.perform('detach from GPRS', () => this.#phone.packet.detach());
    await Promise.all([...this.#contexts.values()].map(removeDevice));
    this.#contexts.clear();
  }

  override isAttached(): boolean {
    const { attachment } = this.#phone.packet;
    if (attachment.state !== 'denied') return attachment.state === 'attached';
    throw new CellrigError(
      'rejected',
      `${this.label()} (IMSI ${this.imsi()}) cannot attach for GPRS: ${attachment.reason}`,
    );
  }

  override async activateContext(
    apn = 'internet',
    user = '',
    pwd = '',
    protocol: ContextProtocol = 'ip',
  ): Promise<string> {
    if (pwd !== '') this.context.conceal(pwd);
    const { packet, perform } = this.#phone;
    const pdp = await perform('activate a context', () =>
      packet.activate({ apn, user, password: pwd, type: protocol }),
    );
    const id = `context ${++this.#count}`;
    const entry: Entry = { pdp };
    this.#contexts.set(id, entry);
    this.log.log(`${id} is active on the APN ${apn}, with ${[pdp.ipv4, pdp.ipv6].filter(Boolean).join(' and ')}`);
    pdp.once('ended', (reason) => {
      entry.ended = reason;
      if (this.context.signal.aborted) return;
      this.log.log(`${id} has ended: ${reason}`);
      if (entry.tunnel) this.#reportUsage();
      removeDevice(entry).catch((error: unknown) => this.context.fail(error));
    });
    return id;
  }

  override async deactivateContext(ctxId: string): Promise<void> {
    const entry = this.#find(ctxId);
    await this.#phone.perform(`deactivate ${ctxId}`, () => entry.pdp.deactivate());
    await removeDevice(entry);
    this.#contexts.delete(ctxId);
  }

  override async setupContextDataPlane(ctxId: string): Promise<void> {
    const entry = this.#find(ctxId);
    if (entry.ended !== undefined)
      throw new CellrigError('device', `${ctxId} of ${this.label()} has ended: ${entry.ended}`);
    await (entry.tunnel ??= this.#namespace.connect(entry.pdp));
  }

  /** Of the newest active context that has one. */
  override getAssignedAddr(ipv6 = false): string | undefined {
    return [...this.#contexts.values()]
      .map(({ pdp }) => (pdp.active ? pdp[ipv6 ? 'ipv6' : 'ipv4'] : undefined))
      .findLast((address) => address !== undefined);
  }

  override netns(): string {
    return this.#namespace.name;
  }

  get #phone(): { readonly packet: PacketService; readonly perform: Perform } {
    return this.#served ?? this.unsupported('GPRS');
  }

  #find(id: string): Entry {
    const entry = this.#contexts.get(id);
    if (entry) return entry;
    throw new CellrigError('invalid', `${this.label()} has no ${JSON.stringify(id)}. Pass what activateContext() gave`);
  }

  /** What a rate has to be held against. */
  #reportUsage(): void {
    const of = (direction: 'uplink' | 'downlink'): Kpis => {
      const usage = this.#phone.packet.usage(direction);
      return usage ? { timeslots: usage.timeslots, coding_scheme: usage.codingScheme } : {};
    };
    this.context.addKpis({ [`gprs_${this.label()}`]: { ul: of('uplink'), dl: of('downlink') } });
  }

  #logAttachment(attachment: Attachment): void {
    if (attachment.state === 'detached') this.log.dbg('detached from GPRS');
    else if (attachment.state === 'attached') this.log.log(`attached for GPRS in routing area ${attachment.rac}`);
    else this.log.log(`GPRS ${attachment.state}: ${attachment.reason}`);
  }
}

/** A device that could not be made has failed the call that asked for it. */
async function removeDevice({ tunnel }: Entry): Promise<void> {
  const remove = await tunnel?.catch(() => undefined);
  await remove?.();
}
