// For labs' tests that import this file by its path.
export { startGsmNetwork, type GsmElements, type GsmNetwork, type GsmOptions } from '@cellrig/networks';
