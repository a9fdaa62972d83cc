export { makeNetns } from '@cellrig/user-plane';
export { LineCounters } from './counters.js';
export { formatIni, plmnOptions, type Ini } from './ini.js';
export type { Metrics } from './metrics.js';
export { metricsFile, SrsranProgram } from './program.js';
export { deviceArgs, parseDeviceArgs, zmqArgs, type DeviceArgs, type ZmqPort } from './radio.js';
export { runScripts } from './scripts.js';
