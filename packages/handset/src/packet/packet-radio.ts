import { labClock } from '@cellrig/core';
import type { Octets } from '../codec/octets.js';
import { dropIfMalformed, type Log } from '../errors.js';
import type { Coverage } from '../gmm/packet-mobility.js';
import { Backlog } from '../rlcmac/backlog.js';
import { radioAccessCapability } from '../rlcmac/capability.js';
import { readCellOptions } from '../rlcmac/cell-options.js';
import { Mac, type MacUser } from '../rlcmac/mac.js';
import type { Cell } from '../rr/cell.js';
import type { Page } from '../rr/common-messages.js';
import type { Equipment } from '../rr/equipment.js';
import type { PacketHooks } from '../rr/packet-hooks.js';
import { UsageMeter } from './usage.js';

export type RadioUser = Pick<MacUser, 'terminal' | 'received' | 'paged' | 'failed'>;

/** RLC/MAC in whichever cell the phone is. What waits to be sent outlasts a change of cell, and a call. */
export class PacketRadio {
  readonly backlog = new Backlog();
  readonly usage = { uplink: new UsageMeter(), downlink: new UsageMeter() };
  #stay: { readonly cell: Cell; readonly mac: Mac; readonly radioCapability: Octets } | undefined;
  #onDrained: (() => void) | undefined;

  constructor(
    private readonly hooks: PacketHooks,
    private readonly equipment: Equipment,
    private readonly user: RadioUser,
    private readonly log: Log,
  ) {}

  /** Resolves when nothing is left that could be sent now, or else after so many seconds. */
  async drain(seconds: number): Promise<void> {
    if (!this.#stay || this.#stay.mac.drained) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#onDrained = resolve;
      timer = labClock.setTimeout(resolve, seconds * 1000);
    });
    clearTimeout(timer);
  }

  send(frame: Octets, signalling: boolean): void {
    this.backlog.push(frame, signalling);
    this.#stay?.mac.wake();
  }

  /** Goes to the cell that the phone camps on. Returns what GMM has to know of it, or why it is of no use. */
  enter(): Coverage | string {
    const { cell } = this.hooks;
    if (cell !== this.#stay?.cell || !cell?.packetInfo) this.leave();
    if (!cell?.packetInfo) return cell ? 'its cell offers no GPRS. Does the PCU run?' : 'it has no cell';
    const { restOctets, rac } = cell.packetInfo;
    if (!this.#stay) dropIfMalformed(this.log, 'SI 13', () => this.#open(cell, restOctets));
    if (!this.#stay) return "its cell's system information 13 is malformed";
    return { area: { ...cell.info.area, rac }, cellId: cell.info.cellId, radioCapability: this.#stay.radioCapability };
  }

  leave(): void {
    this.#stay?.mac.close();
    this.#stay?.cell.off('page', this.#onPage);
    this.#stay = undefined;
    this.#onDrained?.();
  }

  #open(cell: Cell, restOctets: Octets): void {
    const capability = radioAccessCapability(cell.arfcn, (algorithm) => this.equipment.supports(algorithm));
    const mac = new Mac(this.hooks, cell, {
      ...this.user,
      backlog: this.backlog,
      options: readCellOptions(restOctets),
      capability,
      log: this.log,
      used: (direction, timeslots, coding) => this.usage[direction].count({ timeslots, codingScheme: coding + 1 }),
      drained: () => this.#onDrained?.(),
    });
    this.#stay = { cell: cell.on('page', this.#onPage), mac, radioCapability: capability.finish() };
  }

  /** osmo-bts drops the mark of a packet page, so the P-TMSI alone tells one. */
  readonly #onPage = ({ identity }: Page): void => this.user.paged({ identity, needed: undefined });
}
