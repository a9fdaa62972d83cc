import { CellrigError, type AirInterface } from '@cellrig/core';
import { deviceArgs, formatIni, metricsFile, zmqArgs, type DeviceArgs, type Ini } from '@cellrig/srsran';
import type { SrsUeConf } from './settings.js';

export interface Surroundings {
  readonly air: AirInterface;
  readonly numPrb: number;
  readonly netns: string;
}

/** Labs write 0 or -1 for "not set". */
const positive = <T extends number | string>(value: T | undefined): T | undefined =>
  Number(value) > 0 ? value : undefined;

/** srsue.conf */
export function ueConfig(conf: SrsUeConf, { air, numPrb, netns }: Surroundings): string {
  const overZmq = conf.rf_dev_type === 'zmq';
  return formatIni({
    rf: {
      device_name: conf.rf_dev_type,
      device_args: deviceArgs(conf, { numPrb, antennas: air.antennas }, linkArgs(conf, air)),
      nof_antennas: air.antennas,
      freq_offset: conf.freq_offset,
      tx_gain: positive(conf.tx_gain),
      rx_gain: positive(conf.rx_gain),
    },
    'rat.eutra': {
      dl_earfcn: conf.dl_earfcn ?? air.dlEarfcns.join(),
      ul_earfcn: conf.ul_earfcn,
      dl_freq: positive(conf.dl_freq),
      ul_freq: positive(conf.ul_freq),
      nof_carriers: conf.num_carriers,
    },
    'rat.nr': { nof_carriers: conf.num_nr_carriers, bands: air.nrBands.join() || undefined },
    usim: {
      mode: 'soft',
      algo: conf.auth_algo,
      imsi: conf.imsi,
      k: conf.ki,
      opc: conf.opc,
      // srsUE insists on an IMEI. The IMSI has the right length and is the UE's own.
      imei: conf.imsi,
    },
    rrc: capabilities(conf),
    nas: { apn: conf.apn?.select === false ? undefined : conf.apn?.apn },
    gw: { netns },
    phy: {
      force_ul_amplitude: positive(conf.force_ul_amplitude),
      // ZeroMQ's clock waits for the slowest thread, so more of them only cost switches.
      nof_phy_threads: overZmq ? 1 : undefined,
    },
    sim: { airplane_t_on_ms: conf.airplane_t_on_ms, airplane_t_off_ms: conf.airplane_t_off_ms },
    pcap: {
      enable: conf.enable_pcap ? 'mac,nas' : 'none',
      mac_filename: 'srsue_mac.pcap',
      nas_filename: 'srsue_nas.pcap',
    },
    // At debug level the USIM dumps its Ki, as spaced bytes that no masking of the text would find.
    log: { all_level: conf.log_all_level, nas_level: conf.log_nas_level, usim_hex_limit: 0, filename: 'srsue.log' },
    general: {
      metrics_csv_enable: true,
      metrics_csv_filename: metricsFile('srsue'),
      metrics_csv_flush_period_sec: 1,
      metrics_json_filename: '/dev/null',
    },
  });
}

/** TS 36.306 4.1: the release and categories that the entry's features call for, unless the lab names others. */
function capabilities(conf: SrsUeConf): Ini[string] {
  const qam256 = conf.features.includes('dl_qam256');
  const qam64 = conf.features.includes('ul_qam64');
  const advanced = qam256 || qam64 || conf.num_carriers > 1;
  return {
    release: conf.rrc_release ?? (conf.num_nr_carriers > 0 ? 15 : advanced ? 12 : undefined),
    ue_category: conf.ue_category ?? (qam64 ? 8 : conf.num_carriers > 1 ? 7 : undefined),
    ue_category_dl: conf.ue_category_dl ?? (qam256 ? 13 : undefined),
    ue_category_ul: conf.ue_category_ul ?? (qam64 ? 5 : undefined),
    nr_short_sn_support: conf.nr_short_sn_support,
  };
}

function linkArgs(conf: SrsUeConf, { zmq, nrBands }: AirInterface): DeviceArgs | undefined {
  if ((conf.rf_dev_type === 'zmq') !== (zmq !== undefined)) {
    const radios = `the UE's radio is ${conf.rf_dev_type} and the eNodeB's is ${zmq ? '' : 'not '}zmq`;
    throw new CellrigError('invalid', `${radios}: ask for a pair, as srsenb-rftype@zmq+srsue-rftype@zmq does`);
  }
  if (!zmq) return undefined;
  if (conf.num_nr_carriers !== nrBands.length)
    throw new CellrigError(
      'invalid',
      `over ZeroMQ, num_nr_carriers must equal the eNodeB's ${nrBands.length} NR cells`,
    );
  // With a frequency of the lab's own the UE would never tune to a channel's.
  const retunes = positive(conf.dl_freq) === undefined && positive(conf.ul_freq) === undefined;
  const ports = zmq.channels.map(({ uplink, downlink, hertz }) => ({
    tx: uplink,
    rx: downlink,
    ...(retunes && { txHertz: hertz?.uplink, rxHertz: hertz?.downlink }),
  }));
  return zmqArgs('ue', zmq.sampleRate, ports);
}
