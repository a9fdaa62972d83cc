import { expect, it } from '@jest/globals';
import { epcConfig } from './config.js';

it('keeps the keys out of the debug log', () => {
  const conf = { mcc: '001', mnc: '01', tac: 7, tun_addr: '172.16.0.1', log_all_level: 'debug' };
  expect(epcConfig(conf, '127.0.0.1')).toMatch(/\[log\]\nall_level = debug\nhss_hex_limit = 0\n/);
});
