import { deviceArgs, formatIni, metricsFile, plmnOptions, type DeviceArgs } from '@cellrig/srsran';
import { antennasOf, type SrsEnbConf } from '../settings.js';
import { bearers } from './bearers.js';
import { formatLibconfig } from './libconfig.js';
import { radioResources } from './radio-resources.js';
import { systemInformation } from './system-information.js';

export const TRACE = 'srsenb_tracing.log';

export interface Surroundings {
  readonly addr: string;
  readonly mmeAddr: string;
  /** The ports of the ZeroMQ radio. */
  readonly link?: DeviceArgs;
}

/**
 * The four files that srsenb reads, by name. Most values in the last three that neither the lab nor a comment accounts
 * for are those of srsRAN 4G's srsenb/sib.conf.example, rr.conf.example and rb.conf.example.
 */
export function configFiles(conf: SrsEnbConf, surroundings: Surroundings): Record<string, string> {
  return {
    'srsenb.conf': mainConfig(conf, surroundings),
    'sib.conf': formatLibconfig(systemInformation(conf)),
    'rr.conf': formatLibconfig(radioResources(conf)),
    'rb.conf': formatLibconfig(bearers()),
  };
}

/** A scenario's list replaces the default one item by item, which can name an algorithm twice. */
const preferences = (algorithms: readonly string[]): string =>
  [...new Set(algorithms.map((name) => name.toUpperCase()))].join(', ');

function mainConfig(conf: SrsEnbConf, { addr, mmeAddr, link }: Surroundings): string {
  const antennas = antennasOf(conf);
  const derived = conf.rx_ant === undefined ? link : new Map([['rxant', conf.rx_ant]]);
  return formatIni({
    enb: {
      enb_id: `0x${conf.id.toString(16)}`,
      ...plmnOptions(conf),
      mme_addr: mmeAddr,
      s1c_bind_addr: addr,
      gtp_bind_addr: conf.gtp_bind_addr ?? addr,
      n_prb: conf.num_prb,
      tm: conf.transmission_mode,
      nof_ports: antennas,
    },
    enb_files: { sib_config: 'sib.conf', rr_config: 'rr.conf', rb_config: 'rb.conf' },
    rf: {
      device_name: conf.rf_dev_type,
      device_args: deviceArgs(conf, { numPrb: conf.num_prb, antennas }, derived),
      tx_gain: conf.tx_gain,
      rx_gain: conf.rx_gain,
    },
    'channel.dl': { enable: conf.enable_dl_awgn },
    'channel.dl.awgn': { enable: conf.enable_dl_awgn, snr: conf.dl_awgn_snr },
    pcap: {
      enable: conf.enable_pcap,
      filename: 'srsenb_mac.pcap',
      nr_filename: 'srsenb_mac_nr.pcap',
      s1ap_enable: conf.enable_pcap,
      s1ap_filename: 'srsenb_s1ap.pcap',
    },
    log: { all_level: conf.log_all_level, filename: 'srsenb.log' },
    expert: {
      rrc_inactivity_timer: conf.inactivity_timer,
      eea_pref_list: preferences(conf.cipher_list),
      eia_pref_list: preferences(conf.integrity_list),
      // ZeroMQ's clock waits for the slowest thread, so more of them only cost switches.
      nof_phy_threads: link ? 1 : undefined,
      metrics_csv_enable: true,
      metrics_csv_filename: metricsFile('srsenb'),
      tracing_enable: conf.enable_tracing,
      tracing_filename: TRACE,
    },
  });
}
