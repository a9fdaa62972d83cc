import type { Epc } from './epc.js';
import type { Modem } from './modem.js';

/** Changes how well one cell is heard. */
export interface RfEmulation {
  setAttenuation(db: number): Promise<void>;
  getMaxAttenuation(): number;
}

/** An LTE base station. */
export interface Enb {
  label(): string;
  id(): number;
  addr(): string;
  numPrb(): number;
  numCells(): number;

  /** Announces a UE before start, for radios that need to know their peer. */
  ueAdd(ue: Modem): void;
  /** Resolves when the cells are on the air. */
  start(epc: Epc): Promise<void>;
  stop(): Promise<void>;
  running(): boolean;

  /** The highest rate that one UE can reach, in bit/s. */
  ueMaxRate(downlink?: boolean, numCarriers?: number): number;
  getRfemu(cell?: number, dl?: boolean): RfEmulation;
  getCounter(counterName: string): number | Promise<number>;
}
