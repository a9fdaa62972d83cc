import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { messageIn } from '@cellrig/ueransim';
import { UeLog } from './log.js';

/** The state after a log that was recorded from nr-ue 3.3.0, up to and with the first line that matches. */
function after(name, last = /^$/) {
  const log = new UeLog();
  for (const line of readFileSync(new URL(`fixtures/${name}.txt`, import.meta.url), 'utf8').split('\n')) {
    log.read(messageIn(line));
    if (last.test(line)) break;
  }
  return log;
}

it('follows a UE from its cell to its tunnel, and off again', () => {
  const at = (last) => after('session-and-switch-off', last);
  expect(at(/Selected plmn/)).toMatchObject({ hearsCell: true, plmn: undefined });
  expect(at(/Security Mode/)).toMatchObject({ plmn: [1, 1], rrcConnected: true, registered: false });
  expect(at(/TUN interface/)).toMatchObject({ registered: true, refusal: undefined, sessionRefusals: [] });
  expect([...at(/TUN interface/).tunnels.values()]).toEqual([{ id: 1, device: 'ue00cvzjx7nl0', addr: '10.45.4.2' }]);
  expect(at()).toMatchObject({ registered: false, rrcConnected: false, tunnels: new Map() });
});

it('is not registered between two registrations, and a lost attempt is no refusal', () => {
  expect(after('register-again', /ATTEMPTING/)).toMatchObject({ registered: false, refusal: undefined });
  expect(Object.fromEntries(after('register-again').counters)).toMatchObject({ registrations: 2, deregistrations: 1 });
});

it.each([
  ['unknown-imsi', 'Registration Reject, FIVEG_SERVICES_NOT_ALLOWED'],
  ['wrong-key', "Authentication Reject after the UE's MAC_FAILURE: the core has another ki or opc"],
])('names the cause of %s', (name, refusal) => {
  expect(after(name)).toMatchObject({ registered: false, refusal });
});

it('tells a refused session from a refused registration', () => {
  expect(after('unknown-dnn', /MM status/)).toMatchObject({
    registered: true,
    refusal: undefined,
    sessionRefusals: ['5GMM Status, DNN_NOT_SUPPORTED_OR_NOT_SUBSCRIBED'],
  });
});
