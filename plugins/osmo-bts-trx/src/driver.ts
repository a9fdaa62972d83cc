import { bts, defineDriver, types, z, type BtsConf } from '@cellrig/core';

export const clockReference = z
  // osmo-gsm-tester only takes the misspelling, so labs have it.
  .enum(['internal', 'external', 'gpsdo', 'gspdo'])
  .meta({ valueType: 'osmo_trx_clock_ref' });

const channel = z.object({
  rx_path: types.str.optional().describe("The device's name for the receive antenna path, such as LNAW"),
  tx_path: types.str.optional().describe("The device's name for the transmit antenna path, such as BAND1"),
});

const transceiver = z.object({
  launch_trx: types.bool_str.default(false).describe('Whether cellrig starts the transceiver; if not, it has to run'),
  type: types.str
    .default('uhd')
    .describe(
      'What to launch: osmo-trx for uhd or lms, sc5 for a sysmoCell 5000, or virtual for the radio of the software phones',
    ),
  trx_ip: types.ipv4.optional().describe("The transceiver's address. Default: the station's addr"),
  remote_user: types.str.optional().describe('Launches the transceiver at trx_ip over SSH as this user, not locally'),
  dev_args: types.str.optional().describe('The arguments with which osmo-trx finds its device'),
  clock_reference: clockReference.default('internal').describe('Where osmo-trx takes its clock from'),
  multi_arfcn: types.bool_str.default(false).describe('Whether osmo-trx puts several TRX on one radio channel'),
  max_trxd_version: types.uint.optional().describe('The highest version of TRXD that the station offers'),
  channels: z.array(channel).default([]).describe('The antenna paths of each TRX in osmo-trx'),
});

const schema = z.object({
  addr: types.ipv4.describe('The local address that osmo-bts-trx uses'),
  osmo_trx: transceiver.prefault({}).describe('The transceiver'),
});

export type TrxConf = z.output<typeof transceiver>;
export type TrxBtsConf = BtsConf & z.output<typeof schema>;

const TYPES = ['uhd', 'lms', 'sc5', 'virtual'];
const NEWEST_TRXD_VERSION = 15;

function faultsOf({ osmo_trx: trx }: TrxBtsConf): string[] {
  const words = {
    dev_args: trx.dev_args,
    ...Object.fromEntries(
      trx.channels.flatMap((paths, index) =>
        Object.entries(paths).map(([key, path]) => [`channels[${index}].${key}`, path]),
      ),
    ),
  };
  return [
    !TYPES.includes(trx.type) && `osmo_trx.type is "${trx.type}", and has to be one of ${TYPES.join(', ')}`,
    (trx.max_trxd_version ?? 0) > NEWEST_TRXD_VERSION && `osmo_trx.max_trxd_version is at most ${NEWEST_TRXD_VERSION}`,
    trx.launch_trx &&
      (trx.remote_user !== undefined || trx.type === 'sc5') &&
      trx.trx_ip === undefined &&
      'a transceiver that is launched over SSH needs osmo_trx.trx_ip',
    trx.type === 'virtual' &&
      (!trx.launch_trx || trx.remote_user !== undefined) &&
      'a virtual transceiver runs inside cellrig, so it needs osmo_trx.launch_trx and no remote_user',
    ...Object.entries(words).map(
      ([key, word = '']) => /\s/.test(word) && `osmo_trx.${key} has a space, which the config of osmo-trx cannot hold`,
    ),
  ].filter((fault) => fault !== false);
}

export const driver = defineDriver(bts, {
  type: 'osmo-bts-trx',
  schema,
  nestedSections: ['osmo_trx'],
  check: faultsOf,
  followsClock: ({ osmo_trx }) => osmo_trx.type === 'virtual',
  health: () => import('./health.js'),
  load: () => import('./trx-bts.js'),
});
