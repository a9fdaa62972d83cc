import { CellrigError, messageOf, type Cell, type Context, type Host, type Process } from '@cellrig/core';
import { cfg, launchDaemon, preamble, realtimeConfig, type Config } from '@cellrig/osmocom';
import type { TrxBtsConf } from './driver.js';
import { runsTrialPrograms, transceiverAddr } from './whereabouts.js';

/** Seconds. A device that has just got power is first sent its firmware and FPGA image. */
const START_TIMEOUT = 180;
export const PRIORITY = 18;

interface OsmoTrx {
  readonly label: string;
  readonly conf: TrxBtsConf;
  readonly cell: Cell;
  readonly host: Host;
  readonly keepalive: boolean;
}

/** Resolves when osmo-trx has opened its device and listens for the station. */
export async function launchOsmoTrx(context: Context, trx: OsmoTrx): Promise<Process> {
  const { label, conf, host } = trx;
  const program = `osmo-trx-${conf.osmo_trx.type}`;
  const [fromTrial, realtime] = await Promise.all([runsTrialPrograms(host), realtimeConfig(context, host, PRIORITY)]);
  if (!fromTrial) context.log.log(`${label}: ${host.name} has another kind of processor, so its own ${program} runs`);

  const { process } = await launchDaemon(context, {
    program,
    archive: fromTrial ? 'osmo-trx' : undefined,
    host,
    dir: context.directory(`${program}_${transceiverAddr(conf)}`),
    // Main tells when it is ready, whatever the lab's log level. Below notice, TRXD has a line for every burst.
    config: () => cfg`
      ${preamble(context, transceiverAddr(conf), true)}
      log stderr
       logging level main info
       logging level trxddl notice
       logging level trxdul notice
      ${realtime}
      ${radioConfig(trx)}
    `,
    argv: (configFile) => [program, '-C', configFile],
    onExit: trx.keepalive ? 'respawn' : 'fail',
  });
  await process.waitForOutput(/Transceiver active with/, START_TIMEOUT).catch((cause: unknown) => {
    throw cause instanceof CellrigError
      ? new CellrigError(cause.code, `${label}: ${messageOf(cause)}`, { cause })
      : cause;
  });
  return process;
}

function radioConfig({ conf, cell }: OsmoTrx): Config {
  const { dev_args: deviceArguments, clock_reference: clock, multi_arfcn: multiArfcn, channels } = conf.osmo_trx;
  const switched = (on: boolean): string => (on ? 'enable' : 'disable');
  const chans = cell.transceivers.map((_, index) => {
    const { rx_path: rx, tx_path: tx } = channels[index] ?? {};
    return cfg`
      chan ${index}
       ${!!tx && cfg`tx-path ${tx}`}
       ${!!rx && cfg`rx-path ${rx}`}
    `;
  });
  // EGPRS and multi-ARFCN both need four samples per symbol.
  return cfg`
    trx
     bind-ip ${transceiverAddr(conf)}
     remote-ip ${conf.addr}
     ${!!deviceArguments && cfg`dev-args ${deviceArguments}`}
     clock-ref ${clock === 'gspdo' ? 'gpsdo' : clock}
     tx-sps 4
     rx-sps 4
     egprs ${switched(cell.gprsMode === 'egprs')}
     multi-arfcn ${switched(multiArfcn && chans.length > 1)}
     ${chans}
  `;
}
