import type { Programs } from './programs.js';

/** What a stock suite takes beyond its resources. */
export interface Needs {
  /** Without `@cellrig/`. */
  readonly plugins: readonly string[];
  readonly archives: readonly string[];
  readonly programs?: Programs;
  /** How long it takes at speed 1, if that is too long for a demo that has not asked for it. */
  readonly minutes?: number;
  /** Whether it opens /dev/net/tun. */
  readonly tunnels?: boolean;
  /** Whether it takes a hundred phones. */
  readonly crowd?: boolean;
}

const GSM: Needs = {
  plugins: ['osmo-core', 'osmo-bts-virtual'],
  archives: ['osmo-hlr', 'osmo-stp', 'osmo-msc', 'osmo-mgw', 'osmo-bsc', 'osmo-bts'],
};

const PHONES: Needs = { ...GSM, plugins: [...GSM.plugins, 'virtual-modem'] };

const IPERF3: Needs = {
  plugins: ['iperf3'],
  archives: [],
  programs: { iperf3: 'iperf3', ss: 'iproute2', tc: 'iproute2', nsenter: 'util-linux' },
};

const GPRS: Needs = {
  plugins: [...PHONES.plugins, 'osmo-gprs', 'iperf3'],
  archives: [...PHONES.archives, 'osmo-pcu', 'osmo-sgsn', 'osmo-ggsn'],
  programs: { ...IPERF3.programs, ping: 'iputils-ping', socat: 'socat' },
  tunnels: true,
};

const LTE: Needs = {
  plugins: ['srsepc', 'srsenb', 'srsue', 'iperf3'],
  archives: ['srslte'],
  programs: { ...IPERF3.programs, ping: 'iputils-ping' },
  tunnels: true,
};

const NR: Needs = {
  plugins: ['open5gs', 'ueransim-gnb', 'ueransim-ue'],
  archives: ['open5gs', 'ueransim', 'mongodb'],
  programs: { ping: 'iputils-ping' },
  tunnels: true,
};

/** In the order in which the demo runs them. */
export const STOCK_SUITES: ReadonlyMap<string, Needs> = new Map([
  ['bringup', GSM],
  ['netreg', PHONES],
  ['sms', PHONES],
  ['sms_texts', PHONES],
  ['ussd', PHONES],
  ['voice', PHONES],
  ['osmux', PHONES],
  ['handover', { ...PHONES, plugins: [...PHONES.plugins, 'osmo-bts-trx'] }],
  ['emergency', PHONES],
  ['encryption', PHONES],
  ['smpp', { ...PHONES, plugins: [...PHONES.plugins, 'smpp-esme'] }],
  ['netreg_mass', { ...PHONES, crowd: true }],
  ['timers', { ...PHONES, minutes: 53 }],
  ['gprs', GPRS],
  ['iperf3', IPERF3],
  ['4g', LTE],
  ['4g_idle', LTE],
  ['4g_handover', LTE],
  ['4g_two_ues', LTE],
  ['4g_s1_handover', { ...LTE, plugins: ['open5gs', 'srsenb', 'srsue'], archives: ['srslte', 'open5gs', 'mongodb'] }],
  ['5g', { ...NR, plugins: [...NR.plugins, 'iperf3'], programs: LTE.programs }],
  ['5g_reject', NR],
  ['5g_idle', NR],
  ['5g_mass', NR],
]);
