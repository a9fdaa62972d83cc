import { definePlugin } from '@cellrig/core';
import { ofonoDriver } from './declarations.js';

export { ofonoService, type OfonoService } from './declarations.js';
export type { OfonoModem } from './ofono-modem.js';

export default definePlugin({
  drivers: [ofonoDriver],
  checks: [() => import('./doctor.js')],
  archives: [{ name: 'ofono', debianPackages: ['ofono'] }],
});
