// For labs' tests that import this file by its path.
export { connectCall, type OngoingCall } from '@cellrig/networks';
