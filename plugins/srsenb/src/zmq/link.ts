import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import type { Context, Modem, Process } from '@cellrig/core';
import { parseDeviceArgs, type ZmqPort } from '@cellrig/srsran';
import { antennasOf, cellsOf, nrCellsOf, type SrsEnbConf } from '../settings.js';
import { needsMixer, portsNeeded, wire, type Ends, type Party } from './wiring.js';

/** The FFT size that srsRAN uses for each bandwidth. */
const FFT_SIZES: Readonly<Record<number, number>> = { 6: 128, 15: 256, 25: 384, 50: 768, 75: 1024, 100: 1536 };
const SUBCARRIER_HERTZ = 15_000;

export interface Link {
  readonly sampleRate: number;
  readonly enb: readonly ZmqPort[];
  /** Each with the index of an LTE cell that it hears. */
  readonly ue: readonly (ZmqPort & { readonly cell: number | undefined })[];
  readonly mixer: Process | undefined;
}

/** Takes ports from the lab's counter for the samples between an eNodeB and its UE, and starts a mixer if they need one. */
export async function openLink(context: Context, conf: SrsEnbConf, addr: string, ue: Modem | undefined): Promise<Link> {
  const lte = cellsOf(conf).map(({ dl_earfcn }) => `LTE ${dl_earfcn}`);
  const nr = nrCellsOf(conf).map(({ dl_nr_arfcn }) => `NR ${dl_nr_arfcn}`);
  const frequencies = [...new Set(lte)];
  const ueLte = Array.from({ length: ue?.numCarriers ?? 1 }, (_, index) => frequencies[index]);
  const ends: Ends = { carriers: [...lte, ...nr], ueCarriers: [...ueLte, ...nr], antennas: antennasOf(conf) };

  // A UE without a run node is on the main unit, like the mixer.
  const ueAddr = ue?.runNode()?.runAddr() ?? (await ownAddressTowards(addr));
  const addresses: Record<Party, string> = {
    enb: addr,
    ue: ueAddr,
    'mixer-for-enb': needsMixer(ends) ? await ownAddressTowards(addr) : '',
    'mixer-for-ue': needsMixer(ends) ? await ownAddressTowards(ueAddr) : '',
  };
  let port = Number(await context.next('zmq_port', portsNeeded(ends)));
  const wiring = wire(ends, (party) => `tcp://${addresses[party]}:${port++}`);

  const program = fileURLToPath(new URL('mixer.js', import.meta.url));
  const mixer =
    wiring.mixer &&
    (await context.launch({ name: 'zmq-mixer', argv: [process.execPath, program, JSON.stringify(wiring.mixer)] }));
  await mixer?.waitForOutput(/^mixer ready/);

  const cellOf = (channel: number): number | undefined => {
    const cell = lte.indexOf(ueLte[Math.floor(channel / ends.antennas)] ?? '');
    return cell < 0 ? undefined : cell;
  };
  return {
    sampleRate: sampleRate(conf),
    enb: wiring.enb,
    ue: wiring.ue.map((channel, index) => ({ ...channel, cell: cellOf(index) })),
    mixer,
  };
}

/** The cell's own rate, which spares both ends a resampler. */
function sampleRate(conf: SrsEnbConf): number {
  const chosen = parseDeviceArgs(conf.rf_dev_args).get('base_srate');
  return chosen === undefined ? (FFT_SIZES[conf.num_prb] ?? 0) * SUBCARRIER_HERTZ : Number(chosen);
}

/** The main unit's address on the route to a peer. Connecting a UDP socket sends nothing. */
async function ownAddressTowards(peer: string): Promise<string> {
  const socket = createSocket('udp4');
  try {
    socket.connect(9, peer);
    await once(socket, 'connect');
    return socket.address().address;
  } finally {
    socket.close();
  }
}
