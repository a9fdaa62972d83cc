import type { Cell, ChannelCombination, Transceiver } from '@cellrig/core';
import { cfg, type Config } from '../config/config.js';

/** Where the configs of osmo-bsc and of its ancestor osmo-nitb differ. */
export interface CellDialect {
  /** The name of the command for the control channel description. */
  readonly channelDescription: string;
  model(cell: Cell): string;
  /** The lines that tie the cell to its station's A-bis links and set the order of its channels. */
  links(cell: Cell): Config;
  channel(combination: ChannelCombination): string;
}

/** The `bts` node of a controller's config. */
export function cellConfig(cell: Cell, index: number, dialect: CellDialect): Config {
  // A phone listens for its paging every bs-pa-mfrms multiframes. Two is the fewest, and saves up to 0.7 s a paging.
  return cfg`
    bts ${index}
     type ${dialect.model(cell)}
     band ${cell.band.replace('GSM-', '')}
     cell_identity ${cell.cellId}
     location_area_code ${cell.lac}
     base_station_id_code ${cell.bsic}
     ms max power 33
     rxlev access min 0
     ${dialect.channelDescription} bs-pa-mfrms 2
     rach emergency call allowed ${cell.emergencyCallsAllowed ? 1 : 0}
     ${dialect.links(cell)}
     ${gprsConfig(cell)}
     ${cell.transceivers.map((trx, number) => transceiverConfig(trx, number, dialect))}
  `;
}

function gprsConfig({ sgsn, gprsMode, rac, bvci }: Cell): Config {
  if (!sgsn || gprsMode === 'none') return cfg`gprs mode none`;
  // The PCU binds its port on all addresses of its host. The lab counts BVCIs up, so cells that run at once differ.
  const localPort = 23001 + (bvci % 1000);
  return cfg`
    gprs mode ${gprsMode}
    gprs routing area ${rac}
    gprs cell bvci ${bvci}
    gprs nsei ${bvci}
    gprs nsvc 0 nsvci ${bvci}
    gprs nsvc 0 local udp port ${localPort}
    gprs nsvc 0 remote ip ${sgsn.addr}
    gprs nsvc 0 remote udp port ${sgsn.port}
  `;
}

function transceiverConfig(trx: Transceiver, index: number, dialect: CellDialect): Config {
  const timeslots = trx.timeslots.map(
    (combination, slot) => cfg`
      timeslot ${slot}
       phys_chan_config ${dialect.channel(combination)}
    `,
  );
  return cfg`
    trx ${index}
     rf_locked 0
     arfcn ${trx.arfcn}
     nominal power ${trx.nominalPower}
     max_power_red ${trx.maxPowerRed}
     rsl e1 tei 0
     ${timeslots}
  `;
}
