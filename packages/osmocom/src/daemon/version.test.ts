import { expect, it } from '@jest/globals';
import { Version } from './version.js';

it.each([
  ['OsmoBSC version 1.9.0', [1, 10], false],
  ['OsmoBSC version 1.10.0', [1, 10], true],
  ['OsmoMSC version 1.9.0.29-b44c', [1, 10], false],
  ['OsmoMSC version 2.0.0', [1, 10], true],
  ['a warning\nOpenBSC version 1.3.3\nLicense: GNU AGPL version 3', [1, 3, 3, 4], false],
  ['OpenBSC version 1.3.3.4-e5e6-dirty', [1, 3, 3, 4], true],
  ['OsmoBSC version UNKNOWN', [1, 10], true],
])('%j is at least %j: %s', (output, release, expected) => {
  expect(new Version(output).atLeast(...release)).toBe(expected);
});
