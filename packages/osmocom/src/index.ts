export { VirtualAir, virtualCell, type VirtualCell } from './virtual-air.js';
