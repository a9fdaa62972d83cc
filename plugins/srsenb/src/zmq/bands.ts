import { parseDeviceArgs } from '@cellrig/srsran';
import { antennasOf, cellsOf, nrCellsOf, type SrsEnbConf } from '../settings.js';

/** The FFT size that srsRAN uses for each bandwidth. */
const FFT_SIZES: Readonly<Record<number, number>> = { 6: 128, 15: 256, 25: 384, 50: 768, 75: 1024, 100: 1536 };
const SUBCARRIER_HERTZ = 15_000;

/** One antenna of one carrier. */
export interface Channel {
  /** The same for all channels that hear each other. */
  readonly band: string;
  /** The index of an LTE cell on that frequency. */
  readonly cell?: number;
}

/** The cell's own rate, which spares both ends a resampler. */
export function sampleRateOf(conf: SrsEnbConf): number {
  const chosen = parseDeviceArgs(conf.rf_dev_args).get('base_srate');
  return chosen === undefined ? (FFT_SIZES[conf.num_prb] ?? 0) * SUBCARRIER_HERTZ : Number(chosen);
}

export function enbChannels(conf: SrsEnbConf): Channel[] {
  return withNrAndAntennas(conf, lteCarriers(conf));
}

/** A UE's carriers take the eNodeB's frequencies in order. Those that are left over hear silence. */
export function ueChannels(conf: SrsEnbConf, numCarriers: number): Channel[] {
  const distinct = lteCarriers(conf).filter(({ band }, at, all) => all.findIndex((it) => it.band === band) === at);
  const carriers = Array.from({ length: numCarriers }, (_, index) => distinct[index] ?? { band: 'unused' });
  return withNrAndAntennas(conf, carriers);
}

const lteCarriers = (conf: SrsEnbConf): Channel[] =>
  cellsOf(conf).map(({ dl_earfcn }, cell) => ({ band: `LTE ${dl_earfcn}`, cell }));

function withNrAndAntennas(conf: SrsEnbConf, lte: readonly Channel[]): Channel[] {
  const nr = nrCellsOf(conf).map(({ dl_nr_arfcn }) => ({ band: `NR ${dl_nr_arfcn}` }));
  return [...lte, ...nr].flatMap((carrier) =>
    Array.from({ length: antennasOf(conf) }, (_, antenna) => ({ ...carrier, band: `${carrier.band}/${antenna}` })),
  );
}
