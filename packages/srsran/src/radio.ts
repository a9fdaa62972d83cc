import type { RadioConf } from './schema.js';

/** The `key=value` pairs of a radio. A flag has the value undefined. */
export type DeviceArgs = ReadonlyMap<string, string | undefined>;

/** One channel of the ZeroMQ radio, from the program's own side. */
export interface ZmqPort {
  readonly tx: string;
  readonly rx: string;
  readonly txHertz?: number;
  readonly rxHertz?: number;
}

export function parseDeviceArgs(text = ''): DeviceArgs {
  const items = text.split(',').map((item) => item.trim());
  return new Map(
    items
      .filter((item) => item !== '' && item !== 'auto')
      .map((item) => {
        const [key = '', ...value] = item.split('=');
        return [key, value.length > 0 ? value.join('=') : undefined];
      }),
  );
}

export function zmqArgs(id: string, sampleRate: number, ports: readonly ZmqPort[]): DeviceArgs {
  const args = new Map([
    ['id', id],
    ['base_srate', String(sampleRate)],
  ]);
  for (const [index, { tx, rx, txHertz, rxHertz }] of ports.entries()) {
    args.set(`tx_port${index}`, tx).set(`rx_port${index}`, rx);
    if (txHertz !== undefined) args.set(`tx_freq${index}`, String(txHertz));
    if (rxHertz !== undefined) args.set(`rx_freq${index}`, String(rxHertz));
  }
  return args;
}

/** The value of `rf.device_args`: what the cell needs, then the driver's `derived` arguments, then the lab's own. */
export function deviceArgs(
  conf: RadioConf,
  cell: { readonly numPrb: number; readonly antennas: number },
  derived: DeviceArgs = new Map(),
): string {
  const own = parseDeviceArgs(conf.rf_dev_args);
  const isB200 = conf.rf_dev_type === 'uhd' && own.get('type') === 'b200';
  const args = new Map([
    ...(isB200 ? b200Args(cell.numPrb, cell.antennas) : []),
    ...derived,
    ...own,
    ...clockArgs(conf),
  ]);
  return [...args].map(([key, value]) => (value === undefined ? key : `${key}=${value}`)).join(',') || 'auto';
}

function clockArgs({ rf_dev_sync: sync = 'none' }: RadioConf): DeviceArgs {
  if (sync === 'none' || sync === 'internal') return new Map();
  return parseDeviceArgs(sync.includes('=') ? sync : `clock=${sync}`);
}

/** USB settings that a B200 or B210 needs to keep up with a cell. */
function b200Args(numPrb: number, antennas: number): DeviceArgs {
  const args = new Map<string, string>();
  // 15.36 Msps does not divide the default master clock of 23.04 MHz.
  if (numPrb === 75) args.set('master_clock_rate', '15.36e6');
  if (antennas > 1) {
    args.set('num_recv_frames', '64').set('num_send_frames', '64');
  } else if (numPrb <= 25) {
    // At a low sample rate a frame of the default size takes too long to fill.
    const bytes = numPrb === 25 ? '1024' : '512';
    args.set('send_frame_size', bytes).set('recv_frame_size', bytes);
  }
  return args;
}
