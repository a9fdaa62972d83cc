export { makeNetns } from './netns.js';
export { explainingPing, noteBackhaul, noteTerminal, withHops, type Backhaul, type Terminal } from './path.js';
export { rightsOn, type Rights } from './rights.js';
export { shell } from './shell.js';
export { tuneForGprs } from './slow-link.js';
export { Workplace } from './workplace.js';
