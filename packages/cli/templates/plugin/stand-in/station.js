#!/usr/bin/env node
// Stands in for the station's program. It opens the OML link to its BSC and says nothing on it; it has no radio.
import { connect } from 'node:net';
import { parseArgs } from 'node:util';

const OML_PORT = 3002;

const { values } = parseArgs({
  options: {
    bsc: { type: 'string' },
    'unit-id': { type: 'string' },
    gain: { type: 'string' },
    'no-radio': { type: 'boolean' },
    version: { type: 'boolean' },
  },
});

if (values.version) {
  console.log('stand-in 1.0');
} else if (values['no-radio']) {
  console.error('no radio found');
  process.exitCode = 1;
} else {
  connect(OML_PORT, values.bsc, () =>
    console.log(`on the air as unit ${values['unit-id']} at ${values.gain} dB`),
  ).resume();
}
