import { encodeMessage } from '../codec/message.js';
import { octets, type Octets } from '../codec/octets.js';
import { dropIfMalformed, type Log } from '../errors.js';
import { DataLink, type LinkEnd, type LinkParameters } from '../lapdm/data-link.js';
import { capacityOf, decodeFrame, encodeFrame, frameOf } from '../lapdm/frame.js';
import { MULTIFRAME, type Cancel } from '../radio/frame-clock.js';
import { ChannelType, SACCH, type LogicalChannel } from '../radio/gsmtap.js';
import type { Cell } from './cell.js';
import type { Channel } from './channel.js';
import { rr } from './dedicated-messages.js';

export interface ChannelUser {
  established(): void;
  received(message: Octets): void;
  /** The main link has ended, or the channel has gone silent. */
  ended(how: LinkEnd | 'silent'): void;
  smsLinkFailed(): void;
}

const BLOCK = 23;
/** TS 44.004 7.1: a SACCH block begins with the power level and the timing advance. */
const SACCH_HEADER = 2;
const SACCH_PERIOD = 104;
/** RXLEV for -60 dBm. */
const LEVEL = 50;
const REPORT = frameOf('UI', { info: encodeMessage(rr.measurementReport(LEVEL)) });

// TS 44.006 5.8. T200 allows for an answer that has to queue behind those on the other SAPI.
const N200 = { 'SDCCH/4': 23, 'SDCCH/8': 23, 'TCH/F': 34, 'TCH/H': 29 } as const;
const ON_MAIN = { n201: capacityOf(BLOCK), t200: 4 * MULTIFRAME };
const ON_SACCH = { n201: capacityOf(BLOCK - SACCH_HEADER), t200: 4 * SACCH_PERIOD, n200: 5 };

/**
 * The phone's stay on one dedicated channel: the main link on SAPI 0, the SMS link on SAPI 3, and the SACCH.
 *
 * The virtual radio takes an uplink block at any time, so the main channel's go out as soon as they are ready. With a
 * window of one frame, the downlink still sets the pace.
 */
export class DedicatedChannel {
  readonly main: DataLink;
  readonly sms: DataLink;
  readonly #onMain: readonly DataLink[];
  readonly #address: LogicalChannel;
  readonly #stopListening: readonly Cancel[];
  #stopSupervision: Cancel | undefined;
  #flush: NodeJS.Immediate | undefined;
  #left = false;

  constructor(
    private readonly cell: Cell,
    readonly channel: Channel,
    private readonly user: ChannelUser,
    log: Log,
  ) {
    const { kind, arfcn = cell.arfcn, timeslot, subslot } = channel;
    const link = (parameters: LinkParameters, established: () => void, ended: (how: LinkEnd) => void): DataLink =>
      new DataLink(parameters, cell.clock, {
        wake: () => this.#wake(),
        received: (message) => user.received(message),
        established,
        ended,
      });
    const onMain = { ...ON_MAIN, n200: N200[kind] };
    // TS 24.011 2.2: beside a traffic channel, short messages take the SACCH.
    const traffic = kind.startsWith('TCH');
    this.main = link(
      { sapi: 0, ...onMain },
      () => user.established(),
      (how) => user.ended(how),
    );
    this.sms = link(
      { sapi: 3, ...(traffic ? ON_SACCH : onMain) },
      () => undefined,
      () => user.smsLinkFailed(),
    );
    this.#onMain = traffic ? [this.main] : [this.main, this.sms];

    this.#address = { arfcn, timeslot, subslot, type: ChannelType[kind] };
    const listen = (type: number, handle: (block: Octets) => void): Cancel =>
      cell.link.listen({ ...this.#address, type }, (block) => dropIfMalformed(log, 'frame', () => handle(block)));
    this.#stopListening = [
      listen(this.#address.type, (block) => this.#onMainBlock(block)),
      listen(this.#address.type | SACCH, (block) => this.#onSacchBlock(block)),
    ];
    this.#supervise();
  }

  /** Stops to listen and to send. Returns what the network may not have received on each link. */
  leave(): { main: Octets[]; sms: Octets[] } {
    this.#left = true;
    clearImmediate(this.#flush);
    this.#stopSupervision?.();
    for (const stop of this.#stopListening) stop();
    return { main: this.main.suspend(), sms: this.sms.suspend() };
  }

  #onMainBlock(block: Octets): void {
    const frame = decodeFrame(block, 'network');
    if (frame.sapi === 0) this.main.receive(frame);
    else if (frame.sapi === 3 && this.#onMain.includes(this.sms)) this.sms.receive(frame);
  }

  #onSacchBlock(block: Octets): void {
    this.#supervise();
    const frame = decodeFrame(block.subarray(SACCH_HEADER), 'network');
    const carriesSms = !this.#onMain.includes(this.sms);
    if (carriesSms && frame.sapi === 3) this.sms.receive(frame);
    if (this.#left) return;
    const answer = encodeFrame((carriesSms ? this.sms.poll() : undefined) ?? REPORT, BLOCK - SACCH_HEADER, 'phone');
    // The phone says that it uses the power and the advance that it was told to.
    const header = octets((block[0] ?? 0) & 0x1f, block[1] ?? 0);
    const sacch = { ...this.#address, type: this.#address.type | SACCH };
    this.cell.link.send(sacch, this.cell.clock.frame, octets(header, answer));
  }

  /** TS 45.008 5.2 */
  #supervise(): void {
    this.#stopSupervision?.();
    const frames = this.cell.info.radioLinkTimeout * SACCH_PERIOD;
    this.#stopSupervision = this.cell.clock.after(frames, () => this.user.ended('silent'));
  }

  /** Waits for layer 3 to answer first, since an I frame carries the acknowledgement for free. */
  #wake(): void {
    if (this.#left) return;
    this.#flush ??= setImmediate(() => {
      this.#flush = undefined;
      for (const link of this.#onMain)
        for (let frame = link.poll(); frame; frame = link.poll())
          this.cell.link.send(this.#address, this.cell.clock.frame, encodeFrame(frame, BLOCK, 'phone'));
    });
  }
}
