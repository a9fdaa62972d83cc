// Loaded at every start of cellrig: declarations only.
import { types, z, type ArchiveDefinition } from '@cellrig/core';

const RADIOS = ['zmq', 'uhd', 'soapy', 'bladerf'];

export const logLevel = z.enum(['none', 'error', 'warning', 'info', 'debug']);

/** The keys of all three programs. */
export const programKeys = {
  log_all_level: logLevel.default('warning').describe("The level of the program's own log file"),
  enable_pcap: types.bool_str.default(false).describe('Has the program record its protocol messages in pcap files'),
};

/** The network's identity, which the core and its eNodeBs must agree on. */
export const plmnKeys = {
  mcc: types.mcc.default('901').describe('The mobile country code'),
  mnc: types.mnc.default('70').describe('The mobile network code'),
};

/** The keys of the two programs that have a radio. */
export const radioKeys = {
  rf_dev_type: types.str.describe('The radio: zmq, uhd, soapy or bladerf'),
  rf_dev_args: types.str.optional().describe("The radio's arguments, as key=value with commas between them"),
  rf_dev_sync: types.str.optional().describe("The radio's clock: none, internal, external, gpsdo, or device arguments"),
  additional_args: z
    .array(types.str)
    .default([])
    .describe('More arguments for the program, split at spaces; they win over the generated config'),
  prerun_scripts: z
    .array(types.str)
    .default([])
    .describe('Programs to run on the main unit before start, each as "PATH" or "PATH args=A,B"'),
};

export type RadioConf = z.output<z.ZodObject<typeof radioKeys>>;

/** srsRAN's config files have no quoting: `#` begins a comment anywhere, and a line break ends the value. */
export function textFaults(values: Readonly<Record<string, string | undefined>>): string[] {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined && /[#\r\n]/.test(value))
    .map(([key]) => `${key} cannot contain "#" or a line break`);
}

export function radioFaults({ rf_dev_type, rf_dev_args, rf_dev_sync = 'none' }: RadioConf): string[] {
  const faults = textFaults({ rf_dev_args, rf_dev_sync });
  if (!RADIOS.includes(rf_dev_type)) faults.push(`rf_dev_type is one of ${RADIOS.join(', ')}, not "${rf_dev_type}"`);
  if (rf_dev_type === 'zmq' && /(^|,)\s*[rt]x_port\d*=/.test(rf_dev_args ?? ''))
    faults.push("rf_dev_args cannot name ZeroMQ ports: they come from the lab's counter");
  if (!rf_dev_sync.includes('=') && !['none', 'internal'].includes(rf_dev_sync)) {
    if (!['external', 'gpsdo'].includes(rf_dev_sync))
      faults.push(`rf_dev_sync is none, internal, external, gpsdo or key=value, not "${rf_dev_sync}"`);
    else if (rf_dev_type !== 'uhd') faults.push(`rf_dev_sync "${rf_dev_sync}" needs the uhd radio`);
  }
  return faults;
}

/** The archive has its name from the time when srsRAN was called srsLTE. */
export const archive: ArchiveDefinition = {
  name: 'srslte',
  debianPackages: [],
  installed: {
    programs: ['srsenb', 'srsue', 'srsepc'],
    modules: /^libsrsran_rf_\w+\.so/,
    howToGet: 'Build srsRAN 4G with ZeroMQ: https://github.com/srsran/srsRAN_4G',
  },
};
