import { expect, it } from '@jest/globals';
import { CarrierControl } from './trxc.js';

const responses = (carrier, ...commands) => commands.map((command) => carrier.obey(`CMD ${command}\0`));

it.each([
  [935_200, 1],
  [934_800, 1023],
  [869_200, 128],
  [1_879_800, 885],
  [1_930_200, 512],
])('takes %d kHz for ARFCN %d', (kilohertz, arfcn) => {
  const carrier = new CarrierControl();
  expect(responses(carrier, `TXTUNE ${kilohertz}`)).toEqual([`RSP TXTUNE 0 ${kilohertz}\0`]);
  expect(carrier.arfcn).toBe(arfcn);
});

it('keeps what a station sets', () => {
  const carrier = new CarrierControl();
  responses(carrier, 'TXTUNE 935200', 'SETSLOT 0 5', 'SETPOWER 6', 'RFMUTE 1', 'POWERON');
  expect(carrier).toMatchObject({ powered: true, muted: true, attenuation: 6, combinations: [5] });
  responses(carrier, 'POWEROFF');
  expect(carrier.powered).toBe(false);
});

it.each([
  ['SETFORMAT 1', 'RSP SETFORMAT 1 1'],
  ['SETFORMAT 3', 'RSP SETFORMAT 2 3'],
  ['NOMTXPOWER', 'RSP NOMTXPOWER 0 23'],
  ['HANDOVER 2 0', 'RSP HANDOVER 0 2 0'],
  ['POWERON', 'RSP POWERON 1'],
  ['TXTUNE 935300', 'RSP TXTUNE 1 935300'],
  ['SETSLOT 8 1', 'RSP SETSLOT 1 8 1'],
  ['SETPOWER much', 'RSP SETPOWER 1 much'],
  ['LEVITATE', 'RSP ERR 1'],
])('answers %s with %s', (command, response) => {
  expect(responses(new CarrierControl(), command)).toEqual([`${response}\0`]);
});

it('ignores what is no command', () => {
  expect(new CarrierControl().obey('RSP POWERON 0\0')).toBeUndefined();
});
