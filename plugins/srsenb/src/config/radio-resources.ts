import { cellsOf, eventsOf, nrCellsOf, type Cell, type MeasurementEvent, type SrsEnbConf } from '../settings.js';
import type { Group } from './libconfig.js';
import { PUCCH_EDGE } from './system-information.js';

const INFINITY = -1;
/** The PCI under which srsUE reports an NR cell: it does not measure NR, it pretends to. */
const NR_PCI = 500;

/** rr.conf: the cells, and the dedicated MAC and PHY settings of TS 36.331 6.3.2. */
export function radioResources(conf: SrsEnbConf): Group {
  const cells = cellsOf(conf);
  return {
    mac_cnfg: {
      phr_cnfg: { dl_pathloss_change: 'dB3', periodic_phr_timer: 100, prohibit_phr_timer: 0 },
      ulsch_cnfg: { max_harq_tx: 4, periodic_bsr_timer: 20, retx_bsr_timer: 320 },
      time_alignment_timer: INFINITY,
    },
    phy_cnfg: {
      phich_cnfg: { duration: 'Normal', resources: '1/6' },
      pusch_cnfg_ded: { beta_offset_ack_idx: 6, beta_offset_ri_idx: 6, beta_offset_cqi_idx: 6 },
      sched_request_cnfg: { dsr_trans_max: 64, period: 20, nof_prb: PUCCH_EDGE },
      cqi_report_cnfg: { mode: 'periodic', simultaneousAckCQI: true, period: 40, m_ri: 8 },
    },
    cell_list: cells.map((cell, port) => ({
      rf_port: port,
      cell_id: cell.cell_id,
      tac: cell.tac,
      pci: cell.pci,
      root_seq_idx: cell.root_seq_idx,
      dl_earfcn: cell.dl_earfcn,
      scell_list: secondaryCells(cell, cells),
      ho_active: conf.enable_measurements,
      meas_cell_list: cell.ncell_list.map(({ enb_id, cell_id, pci, dl_earfcn, tac = cell.tac }) => ({
        // TS 36.413 9.2.1.38: 20 bits of eNodeB and 8 of cell.
        eci: enb_id * 256 + cell_id,
        pci,
        dl_earfcn,
        // An S1 handover names its target by this too.
        tac,
      })),
      meas_report_desc: eventsOf(conf).map(reportOn),
      meas_quant_desc: { rsrp_config: 4, rsrq_config: 4 },
    })),
    nr_cell_list: nrCellsOf(conf).map(({ cell_id, band, dl_nr_arfcn }) => ({
      rf_port: cells.length,
      cell_id,
      tac: cells[0]?.tac,
      pci: NR_PCI,
      root_seq_idx: 204,
      dl_arfcn: dl_nr_arfcn,
      band,
    })),
  };
}

function secondaryCells(primary: Cell, running: readonly Cell[]): Group[] {
  return primary.scell_list
    .filter((id) => running.some(({ cell_id }) => cell_id === id))
    .map((id) => ({ cell_id: id, cross_carrier_scheduling: false, scheduling_cell_id: id, ul_allowed: true }));
}

function reportOn({ number, quantity, value, hysteresis, timeToTrigger }: MeasurementEvent): Group {
  return {
    eventA: number,
    [number === 3 ? 'a3_offset' : `a${number}_thresh`]: value,
    trigger_quant: quantity.toUpperCase(),
    hysteresis,
    time_to_trigger: timeToTrigger,
    max_report_cells: 4,
    report_interv: 240,
    // srsENB drops a report that arrives during a reconfiguration, so one alone could lose a handover.
    report_amount: 8,
  };
}
