import { definePlugin } from '../interfaces/definitions.js';
import { arfcn } from './bts/arfcn.js';
import { bts } from './bts/class.js';
import { counters } from './counters.js';
import { enb, epc } from './lte/kinds.js';
import { modem } from './modem/class.js';
import { methods } from './tenv.js';
import { cellularTypes } from './value-types.js';

/** What GSM and LTE labs have in common, whoever makes the equipment. The drivers are other plugins. */
export default definePlugin({
  resourceClasses: [arfcn, bts, modem, enb],
  kinds: [epc],
  valueTypes: cellularTypes,
  choices: { modem_feature: cellularTypes.modem_feature.options },
  counters,
  methods,
  ladder: () => import('./ladder.js'),
});
