import { resolve } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { deviceArgs, zmqArgs } from './radio.js';
import { radioFaults } from './schema.js';
import { scriptCommand } from './scripts.js';

const siso = (numPrb) => ({ numPrb, antennas: 1 });
const b200 = { rf_dev_type: 'uhd', rf_dev_args: 'type=b200,serial=ABC1234' };

describe('device arguments', () => {
  it.each([
    [{ rf_dev_type: 'bladerf' }, siso(25), 'auto'],
    [{ rf_dev_type: 'soapy', rf_dev_args: 'driver=lime, rxant=LNAW,' }, siso(6), 'driver=lime,rxant=LNAW'],
    [{ rf_dev_type: 'uhd', rf_dev_args: 'type=x300', rf_dev_sync: 'gpsdo' }, siso(6), 'type=x300,clock=gpsdo'],
    [{ rf_dev_type: 'uhd', rf_dev_args: 'auto', rf_dev_sync: 'sync=external' }, siso(6), 'sync=external'],
    [b200, siso(6), 'send_frame_size=512,recv_frame_size=512,type=b200,serial=ABC1234'],
    [b200, siso(75), 'master_clock_rate=15.36e6,type=b200,serial=ABC1234'],
    [b200, { numPrb: 50, antennas: 2 }, 'num_recv_frames=64,num_send_frames=64,type=b200,serial=ABC1234'],
  ])('of %j for %j', (conf, cell, expected) => expect(deviceArgs(conf, cell)).toBe(expected));

  it("let the lab's own win over the driver's", () => {
    const link = zmqArgs('ue', 1.92e6, [{ tx: 'tcp://a:1', rx: 'tcp://b:2', rxHertz: 2630e6 }]);
    expect(deviceArgs({ rf_dev_type: 'zmq', rf_dev_args: 'id=mine' }, siso(6), link)).toBe(
      'id=mine,base_srate=1920000,tx_port0=tcp://a:1,rx_port0=tcp://b:2,rx_freq0=2630000000',
    );
  });
});

it.each([
  [{ rf_dev_type: 'fapi' }, 'rf_dev_type is one of zmq, uhd, soapy, bladerf, not "fapi"'],
  [{ rf_dev_type: 'uhd', rf_dev_args: 'a=1\n[log]' }, 'rf_dev_args cannot contain "#" or a line break'],
  [{ rf_dev_type: 'uhd', rf_dev_args: 'serial=#1' }, 'rf_dev_args cannot contain "#" or a line break'],
  [{ rf_dev_type: 'zmq', rf_dev_args: 'id=a,tx_port=tcp://*:2000' }, 'rf_dev_args cannot name ZeroMQ ports'],
  [{ rf_dev_type: 'soapy', rf_dev_sync: 'gpsdo' }, 'rf_dev_sync "gpsdo" needs the uhd radio'],
  [{ rf_dev_type: 'uhd', rf_dev_sync: 'gps' }, 'rf_dev_sync is none, internal, external, gpsdo or key=value'],
])('refuses the radio %j', (conf, fault) => expect(radioFaults(conf)).toEqual([expect.stringContaining(fault)]));

it.each([
  ['/lab/reset usrp.sh', ['/lab/reset usrp.sh']],
  ['/lab/reset.sh args=b200,$(id) x', ['/lab/reset.sh', 'b200', '$(id) x']],
  ['bin/reset.sh args=', [resolve('bin/reset.sh')]],
  ['uhd_usrp_probe', ['uhd_usrp_probe']],
])('reads the script %j', (script, argv) => expect(scriptCommand(script)).toEqual(argv));
