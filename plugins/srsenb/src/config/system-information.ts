import type { SrsEnbConf } from '../settings.js';
import type { Group } from './libconfig.js';

/** Resource blocks at each edge of the uplink that are kept for PUCCH. */
export const PUCCH_EDGE = 1;
/** In radio frames. */
const PAGING_CYCLE = 32;

/** sib.conf: SIB1 to SIB3 of TS 36.331 6.2.2 and 6.3.1, for a small cell with few UEs. */
export function systemInformation(conf: SrsEnbConf): Group {
  return {
    sib1: {
      cell_barred: 'NotBarred',
      intra_freq_reselection: 'Allowed',
      // In steps of 2 dB: the lowest there is, so that a cabled UE behind attenuators still camps.
      q_rx_lev_min: -70,
      si_window_length: 20,
      // System information and paging share subframe 9, and the narrowest cell has room for only one of them.
      // With a period that divides the paging cycle, some IMSIs would never be paged.
      sched_info: [{ si_periodicity: conf.num_prb === 6 ? 2 * PAGING_CYCLE : 16, si_mapping_info: [3] }],
      system_info_value_tag: 0,
    },
    sib2: {
      rr_config_common_sib: { ...randomAccess(conf), ...sharedChannels(conf) },
      // srsENB warns of an inactivity_timer below the sum of T310 and T311.
      ue_timers_and_constants: { t300: 2000, t301: 200, t310: 200, n310: 1, t311: 1000, n311: 1 },
      freqInfo: { ul_carrier_freq_present: true, ul_bw_present: true, additional_spectrum_emission: 1 },
      time_alignment_timer: 'INFINITY',
    },
    sib3: {
      cell_reselection_common: { q_hyst: 2 },
      cell_reselection_serving: { s_non_intra_search: 4, thresh_serving_low: 2, cell_resel_prio: 5 },
      intra_freq_reselection: {
        q_rx_lev_min: -70,
        p_max: 23,
        s_intra_search: 8,
        presence_ant_port_1: conf.transmission_mode > 1,
        neigh_cell_cnfg: 1,
        t_resel_eutra: 1,
      },
    },
  };
}

function randomAccess({ num_prb }: SrsEnbConf): Group {
  return {
    rach_cnfg: {
      // The other 12 of the 64 preambles are for handovers.
      num_ra_preambles: 52,
      preamble_init_rx_target_pwr: -104,
      pwr_ramping_step: 4,
      preamble_trans_max: 20,
      ra_resp_win_size: 10,
      mac_con_res_timer: 64,
      max_harq_msg3_tx: 4,
    },
    prach_cnfg: {
      // Each cell's root_seq_idx replaces this.
      root_sequence_index: 0,
      prach_cnfg_info: {
        high_speed_flag: false,
        prach_config_index: 3,
        // PRACH is 6 blocks wide: it fills the narrowest cell, and lies clear of PUCCH in the others.
        prach_freq_offset: num_prb === 6 ? 0 : 4,
        zero_correlation_zone_config: 5,
      },
    },
  };
}

function sharedChannels({ enable_ul_qam64 }: SrsEnbConf): Group {
  return {
    bcch_cnfg: { modification_period_coeff: 16 },
    pcch_cnfg: { default_paging_cycle: PAGING_CYCLE, nB: '1' },
    pdsch_cnfg: { p_b: 1, rs_power: 0 },
    pusch_cnfg: {
      n_sb: 1,
      hopping_mode: 'inter-subframe',
      pusch_hopping_offset: 2 * PUCCH_EDGE,
      enable_64_qam: enable_ul_qam64,
      ul_rs: {
        cyclic_shift: 0,
        group_assignment_pusch: 0,
        group_hopping_enabled: false,
        sequence_hopping_enabled: false,
      },
    },
    pucch_cnfg: { delta_pucch_shift: 1, n_rb_cqi: PUCCH_EDGE, n_cs_an: 0, n1_pucch_an: 12 },
    ul_pwr_ctrl: {
      p0_nominal_pusch: -85,
      alpha: 0.7,
      p0_nominal_pucch: -107,
      delta_flist_pucch: { format_1: 0, format_1b: 3, format_2: 1, format_2a: 2, format_2b: 2 },
      delta_preamble_msg3: 6,
    },
    ul_cp_length: 'len1',
  };
}
