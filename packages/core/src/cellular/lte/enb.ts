import type { Epc } from './epc.js';
import type { Modem } from '../modem/modem.js';

/** Changes how well one cell is heard. */
export interface RfEmulation {
  setAttenuation(db: number): Promise<void>;
  getMaxAttenuation(): number;
}

/** One antenna's samples on one carrier, as ZeroMQ endpoints. The sender binds and the receiver connects. */
export interface SampleChannel {
  readonly downlink: string;
  readonly uplink: string;
  /** The carrier's frequencies, for a UE that retunes. */
  readonly hertz?: { readonly downlink: number; readonly uplink: number };
}

/** What a UE in software has to know of an eNodeB before it can search for its cells. */
export interface AirInterface {
  readonly antennas: number;
  readonly dlEarfcns: readonly number[];
  readonly nrBands: readonly number[];
  /** Set when samples travel over ZeroMQ. The channels are those of one announced UE, carrier by carrier. */
  readonly zmq?: { readonly sampleRate: number; readonly channels: readonly SampleChannel[] };
}

/** An LTE base station. */
export interface Enb {
  label(): string;
  id(): number;
  addr(): string;
  numPrb(): number;
  numCells(): number;

  /** Announces a UE before start, for radios that need to know their peers. */
  ueAdd(ue: Modem): void;
  /** Resolves when the cells are on the air. */
  start(epc: Epc): Promise<void>;
  stop(): Promise<void>;
  running(): boolean;
  /** Known once the eNodeB has started. A UE's driver names the UE that it is about to switch on. */
  airInterface(ue?: Modem): AirInterface;

  /** The highest rate that one UE can reach, in bit/s. */
  ueMaxRate(downlink?: boolean, numCarriers?: number): number;
  getRfemu(cell?: number, dl?: boolean): RfEmulation;
  getCounter(counterName: string): number | Promise<number>;
}
