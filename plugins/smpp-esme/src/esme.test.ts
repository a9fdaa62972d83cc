// Against the real osmo-msc and a virtual phone.
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, expect, it } from '@jest/globals';

const withMsc = (body) => `export default async (tenv) => {
  const msc = await tenv.msc(await tenv.hlr(), await tenv.mgw(), await tenv.stp());
  const esme = await tenv.esme();
  msc.smsc.esmeAdd(esme);
  ${body}
}`;

const lab = createLab({
  'suites/faults/suite.conf': 'resources: { ip_address: [{ times: 4 }] }\ndefaults: { timeout: 60s }\n',
  'suites/faults/no_smsc.js': withMsc('await esme.connect();'),
  'suites/faults/long_password.js': withMsc("esme.setPassword('123456789');"),
  'suites/faults/spaced_name.js': withMsc("esme.setSystemId('two words'); await msc.start();"),
  'suites/faults/not_refused.js': withMsc(
    'await msc.start(); await esme.runMethodExpectFailure(0x0e, () => esme.connect());',
  ),
  'suites/faults/unawaited.js': withMsc(`await msc.start(); await esme.connect();
    esme.smsSend(tenv.sms(esme.msisdn, '999'), esme.MSGMODE_TRANSACTION); await tenv.sleep(50);`),
});
const trial = process.env.CELLRIG_OSMOCOM_TRIAL ? [process.env.CELLRIG_OSMOCOM_TRIAL] : [];
let run;
beforeAll(async () => {
  run = await lab.demo([...trial, '-j', '2', '-s', 'smpp', '-s', 'faults']);
}, 300_000);
afterAll(() => lab.dispose());

it.each(['policy_accept_all', 'policy_closed', 'store_and_forward', 'transaction'])('passes smpp/%s', (name) => {
  expect(run.test(name)).toMatchObject({ status: 'passed', message: '' });
});

it.each([
  ['no_smsc', /no answer to bind_transceiver from the SMSC at \S+:2775: .*ECONNREFUSED/],
  ['long_password', /an SMPP password has at most 8 characters/],
  ['spaced_name', /"two words" cannot stand in the config line "esme …"/],
  ['not_refused', /accepted what it should have refused with ESME_RINVPASWD/],
  ['unawaited', /refused submit_sm: ESME_RINVDSTADR/],
])('fails %s with its cause', (name, cause) => {
  expect(run.test(name).message).toMatch(cause);
});
