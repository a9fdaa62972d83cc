import { expect, it } from '@jest/globals';
import { Linter } from 'eslint';
import { coreLayers, runnerKnowsNoTechnology } from './layers.js';

it.each([
  ['core/src/lab/x.ts', "import { a } from '../schema/shape.js'", 0],
  ['core/src/schema/x.ts', "import { a } from '../plugin/kind.js'", 1],
  ['core/src/plan/x.ts', "export { a } from '../cellular/plugin.js'", 1],
  ['core/src/plugin/x.ts', "import { a } from '../assembly.js'", 1],
  ['core/src/cellular/bts/x.ts', "import { a } from '../value-types.js'; import '../../interfaces/context.js'", 0],
  ['core/src/cellular/bts/x.ts', "import { a } from '../../lab/lab.js'", 1],
  ['runner/src/run/x.ts', "import { host } from '@cellrig/core'", 0],
  ['runner/src/run/x.ts', "import { epc, Sms } from '@cellrig/core'", 2],
])('in %s, %s has %d faults', (file, code, count) => {
  expect(new Linter().verify(code, [...coreLayers, runnerKnowsNoTechnology], `packages/${file}`)).toHaveLength(count);
});
