import { CellrigError } from '../../base/errors.js';
import type { Bts, BtsController, Cell, Endpoint, Pcu, Transceiver } from './bts.js';
import type { Context } from '../../interfaces/context.js';
import { cellularTypes, type Band, type ChannelCombination } from '../value-types.js';
import type { BtsConf } from './class.js';

const SIGNALLING: readonly ChannelCombination[] = ['CCCH+SDCCH4', 'SDCCH8'];
const TIMESLOTS = [0, 1, 2, 3, 4, 5, 6, 7];

/** The first channel of a station whose entry names none. Further transceivers keep 400 kHz apart. */
const FIRST_ARFCN: Readonly<Record<Band, number>> = { 'GSM-850': 128, 'GSM-900': 50, 'GSM-1800': 868, 'GSM-1900': 533 };

/** Keeps the settings that every base station has. A driver adds how to start and stop its own. */
export abstract class BaseBts<Conf extends BtsConf = BtsConf> implements Bts {
  #bsc: BtsController | undefined;
  #sgsn: Endpoint | undefined;
  #numTrx = 1;
  readonly #ids = { lac: 1, rac: 1, cellId: 1, bvci: 2 };
  readonly #timeslots = new Map<string, ChannelCombination>();

  constructor(
    protected readonly context: Context,
    protected readonly conf: Conf,
  ) {
    this.#numTrx = this.#possible(conf.num_trx);
  }

  abstract start(keepalive?: boolean): Promise<void>;
  abstract stop(): Promise<void>;

  announcedUnitId(): string | undefined {
    return undefined;
  }

  readyForPcu(): Promise<boolean> {
    return Promise.resolve(false);
  }

  pcu(): Pcu {
    throw new CellrigError('unsupported', `${this.label()} has no PCU`);
  }

  label(): string {
    return this.conf.label ?? this.conf.type;
  }

  btsType(): string {
    return this.conf.type;
  }

  remoteAddr(): string | undefined {
    return this.conf.addr;
  }

  cell(): Cell {
    const { conf } = this;
    return {
      ...this.#ids,
      model: conf.osmobsc_bts_type,
      band: conf.band,
      ipaUnitId: conf.ipa_unit_id,
      streamId: conf.stream_id,
      bsic: conf.base_station_id_code,
      channelAllocator: conf.channel_allocator,
      emergencyCallsAllowed: conf.emergency_calls_allowed,
      gprsMode: conf.gprs_mode,
      sgsn: this.#sgsn,
      transceivers: Array.from({ length: this.#numTrx }, (_, index) => this.#transceiver(index)),
    };
  }

  setBsc(bsc: BtsController): void {
    this.#bsc = bsc;
  }

  setSgsn(sgsn: Endpoint): void {
    this.#sgsn = sgsn;
  }

  setLac(lac: number): void {
    this.#ids.lac = lac;
  }

  setRac(rac: number): void {
    this.#ids.rac = rac;
  }

  setCellid(cellid: number): void {
    this.#ids.cellId = cellid;
  }

  setBvci(bvci: number): void {
    this.#ids.bvci = bvci;
  }

  numTrx(): number {
    return this.#numTrx;
  }

  setNumTrx(numTrx: number): void {
    this.#numTrx = this.#possible(numTrx);
  }

  setTrxPhyChannel(trxIdx: number, tsIdx: number, config: ChannelCombination): void {
    if (!(trxIdx >= 0 && trxIdx < this.#numTrx) || !TIMESLOTS.includes(tsIdx)) {
      throw new CellrigError('invalid', `${this.label()} has no timeslot ${tsIdx} on TRX ${trxIdx}`);
    }
    if (!cellularTypes.chan.safeParse(config).success) {
      const known = cellularTypes.chan.options.join(', ');
      throw new CellrigError(
        'invalid',
        `${JSON.stringify(config)} is no channel combination: expected one of ${known}`,
      );
    }
    this.#timeslots.set(`${trxIdx}.${tsIdx}`, config);
  }

  protected bsc(): BtsController {
    if (!this.#bsc) throw new CellrigError('invalid', `${this.label()} has no BSC: call bsc.btsAdd(bts) before start`);
    return this.#bsc;
  }

  #possible(numTrx: number): number {
    const most = this.conf.max_trx ?? Infinity;
    if (numTrx < 1) throw new CellrigError('invalid', `${this.label()} needs at least one TRX`);
    if (numTrx > most)
      throw new CellrigError('invalid', `${this.label()} cannot run ${numTrx} TRX: max_trx is ${most}`);
    return numTrx;
  }

  #transceiver(index: number): Transceiver {
    const trx = this.conf.trx_list[index];
    const usual = (slot: number): ChannelCombination =>
      (index === 0 ? SIGNALLING[slot] : undefined) ?? (index === 0 && slot >= 6 ? 'PDCH' : 'TCH/F');
    return {
      arfcn: trx?.arfcn ?? (this.conf.trx_list[0]?.arfcn ?? FIRST_ARFCN[this.conf.band]) + 2 * index,
      nominalPower: trx?.nominal_power ?? 23,
      maxPowerRed: trx?.max_power_red ?? 0,
      timeslots: TIMESLOTS.map(
        (slot) =>
          this.#timeslots.get(`${index}.${slot}`) ?? trx?.timeslot_list?.[slot]?.phys_chan_config ?? usual(slot),
      ),
    };
  }
}
