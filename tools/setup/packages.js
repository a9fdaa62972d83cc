// The Debian packages to install. The Osmocom daemons and oFono are not among them: they come unpacked, in a trial.

export const DEMO_PACKAGES = [
  // The private network
  'iproute2',
  'mount',
  'util-linux',
  // The SCTP fallback
  'gcc',
  'libc6-dev',
  // --speed
  'libfaketime',
  // Captures
  'tcpdump',
  'tshark',
  // oFono's bus, and packet data
  'busybox',
  'dbus-daemon',
  'iperf3',
  'iputils-ping',
  'socat',
];

export const TEST_PACKAGES = [
  'chromium',
  'dropbear-bin',
  'etcd-server',
  'flake8',
  'libcap2-bin',
  'libosmocore-utils',
  'mypy',
  'nftables',
  'openssh-client',
  'openssh-server',
  'openssl',
  'postgresql',
  'python3',
  'sispmctl',
  'stress',
];
