import { definePlugin } from '@cellrig/core';
import { ofonoDriver } from './declarations.js';

export { ofonoService, type OfonoService } from './declarations.js';
export type { OfonoModem } from './ofono-modem.js';

export default definePlugin({
  drivers: [ofonoDriver],
  archives: [{ name: 'ofono', debianPackages: ['ofono'] }],
});
