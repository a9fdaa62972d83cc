export { Checkup } from './checkup.js';
export { examineOnboard, OnboardBts, onboardHealth } from './onboard-bts.js';
export { Outlets } from './outlets.js';
export { withoutRamp } from './power-ramp.js';
export { realtimeConfig } from './realtime.js';
export { sshHost, untilBooted } from './ssh-station.js';
