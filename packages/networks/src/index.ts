export { attach5g, ping5g, start5gNetwork, type Network5g, type Options5g } from './5g.js';
export { hasAudio, measureAudio, waitForAudio, type AudioFigures, type CallFigures } from './audio.js';
export { connectCall, type CallLeg, type OngoingCall } from './call.js';
export type { Bsc, GsmFactories, Hlr, Msc, NetworkElement } from './gsm-elements.js';
export { startGsmNetwork, type GsmElements, type GsmNetwork, type GsmOptions } from './gsm.js';
export { attach, startLteNetwork, type LteNetwork, type LteOptions } from './lte.js';
export { assertNoLoss, pingCommand } from './ping.js';
export { startPinging, type Pinging } from './pinging.js';
export { assertRefused } from './refusal.js';
