import type { Group } from './libconfig.js';

const INFINITY = -1;

/** The QoS classes that a default bearer can have, with their priority from TS 23.203 table 6.1.7. */
const CLASSES = [
  { qci: 5, priority: 1, acknowledged: true },
  { qci: 6, priority: 6, acknowledged: true },
  // Live voice and video would rather lose a packet than wait for it.
  { qci: 7, priority: 7, acknowledged: false },
  { qci: 8, priority: 8, acknowledged: true },
  { qci: 9, priority: 9, acknowledged: true },
];

/** rb.conf: PDCP, RLC and logical channel of each QoS class. srsENB demands the NR part even without an NR cell. */
export function bearers(): Group {
  return {
    qci_config: CLASSES.map(({ qci, priority, acknowledged }) => ({
      qci,
      ...(acknowledged ? LTE_ACKNOWLEDGED : LTE_UNACKNOWLEDGED),
      logical_channel_config: {
        // Priorities 1 to 3 are the signalling bearers'.
        priority: priority + 3,
        prioritized_bit_rate: INFINITY,
        bucket_size_duration: 100,
        log_chan_group: acknowledged ? 3 : 2,
      },
      enb_specific: { dl_max_retx_thresh: 32 },
    })),
    srb1_5g_config: NR_SIGNALLING,
    srb2_5g_config: NR_SIGNALLING,
    five_qi_config: CLASSES.map(({ qci, acknowledged }) => ({
      five_qi: qci,
      pdcp_nr_config: { drb: { pdcp_sn_size_ul: 18, pdcp_sn_size_dl: 18, discard_timer: 100 }, t_reordering: 50 },
      rlc_config: acknowledged ? { am: nrAcknowledged(16, 25) } : { um_bi_dir: NR_UNACKNOWLEDGED },
    })),
  };
}

const LTE_ACKNOWLEDGED: Group = {
  pdcp_config: { discard_timer: INFINITY, status_report_required: true },
  rlc_config: {
    ul_am: { t_poll_retx: 80, poll_pdu: 32, poll_byte: 125, max_retx_thresh: 32 },
    dl_am: { t_reordering: 45, t_status_prohibit: 20 },
  },
};

const LTE_UNACKNOWLEDGED: Group = {
  pdcp_config: { discard_timer: INFINITY, pdcp_sn_size: 12 },
  rlc_config: { ul_um: { sn_field_length: 10 }, dl_um: { sn_field_length: 10, t_reordering: 45 } },
};

function nrAcknowledged(pollPdus: number, pollKilobytes: number): Group {
  return {
    ul_am: { sn_field_len: 12, t_poll_retx: 45, poll_pdu: pollPdus, poll_byte: pollKilobytes, max_retx_thres: 8 },
    dl_am: { sn_field_len: 12, t_reassembly: 35, t_status_prohibit: 10 },
  };
}

/** The defaults of TS 38.331 9.2.1. */
const NR_SIGNALLING: Group = { rlc_config: nrAcknowledged(INFINITY, INFINITY) };

const NR_UNACKNOWLEDGED: Group = { ul_um: { sn_field_len: 12 }, dl_um: { sn_field_len: 12, t_reassembly: 35 } };
