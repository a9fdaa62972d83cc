import type { Band, ChannelCombination } from '../value-types.js';

/** What a controller has to know of a base station to configure it. */
export interface Cell {
  /** The BSC's name for the model: `osmo-bts` or `nanobts`. */
  readonly model: string;
  readonly band: Band;
  readonly ipaUnitId: number;
  readonly streamId: number;
  readonly bsic: number;
  readonly lac: number;
  readonly rac: number;
  readonly cellId: number;
  readonly bvci: number;
  readonly channelAllocator: 'ascending' | 'descending';
  readonly emergencyCallsAllowed: boolean;
  readonly gprsMode: 'none' | 'gprs' | 'egprs';
  /** Where the cell's packet data goes. Without it the cell offers none. */
  readonly sgsn?: Endpoint;
  readonly transceivers: readonly Transceiver[];
}

export interface Transceiver {
  readonly arfcn: number;
  readonly nominalPower: number;
  readonly maxPowerRed: number;
  /** Eight. */
  readonly timeslots: readonly ChannelCombination[];
}

export interface Endpoint {
  readonly addr: string;
  readonly port: number;
}

/** The BSC, as a base station sees it. */
export interface BtsController {
  addr(): string;
  btsIsConnected(bts: Bts): Promise<boolean>;
  /** The unit id that it expects the station to call with, as `SITE/BTS`. Undefined before it has started. */
  expectedUnitId?(bts: Bts): string | undefined;
}

export interface Pcu {
  start(keepalive?: boolean): Promise<void>;
}

/** A GSM base station. */
export interface Bts {
  label(): string;
  btsType(): string;
  remoteAddr(): string | undefined;
  cell(): Cell;
  /** The unit id that the running station calls its BSC with, as `SITE/BTS`. Undefined if the driver cannot tell. */
  announcedUnitId(): string | undefined;

  /** Resolves when the station runs and calls its BSC. With `keepalive`, programs that end are started again. */
  start(keepalive?: boolean): Promise<void>;
  stop(): Promise<void>;
  readyForPcu(): Promise<boolean>;
  pcu(): Pcu;

  setBsc(bsc: BtsController): void;
  setSgsn(sgsn: Endpoint): void;
  setLac(lac: number): void;
  setRac(rac: number): void;
  setCellid(cellid: number): void;
  setBvci(bvci: number): void;
  numTrx(): number;
  setNumTrx(numTrx: number): void;
  setTrxPhyChannel(trxIdx: number, tsIdx: number, config: ChannelCombination): void;
}
