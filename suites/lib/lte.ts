// For labs' tests that import this file by its path.
export { assertNoLoss, attach, pingCommand, startLteNetwork, type LteNetwork } from '@cellrig/networks';
