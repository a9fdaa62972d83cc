// Equipment in software, for testing drivers: `@cellrig/testkit/stand-ins`.
export type { Machine } from './machine.js';
export { PrivateNetwork } from './private-network.js';
export type { Sockets } from './sockets.js';
export type { SshMachine, SshMachineOptions } from './ssh-machine.js';
