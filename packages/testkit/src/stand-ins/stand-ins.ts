// Equipment in software, for testing drivers: `@cellrig/testkit/stand-ins`.
export { IntellinetStandIn, type IntellinetOptions, type Load } from './intellinet.js';
export type { Machine } from './machine.js';
export { NanoBtsStandIn, type NanoBtsOptions } from './nanobts/nanobts.js';
export { OSMO_BTS_STAND_IN } from './osmo-bts.js';
export { PrivateNetwork } from './private-network.js';
export { SispmStandIn } from './sispm.js';
export type { Sockets } from './sockets.js';
export type { SshMachine, SshMachineOptions } from './ssh-machine.js';
export { StationLab } from './station-lab.js';
export { TransceiverStandIn, type TransceiverOptions } from './transceiver.js';
