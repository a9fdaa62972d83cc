// For labs' tests that import this file by its path.
export { assertRefused } from '@cellrig/networks';
