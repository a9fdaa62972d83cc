export { messageIn, RADIO_LINK, sliceKeys } from './formats.js';
export { UeransimProgram } from './program.js';
