import { EventEmitter, once } from 'node:events';
import { connect } from 'node:net';
import { afterEach, beforeEach, expect, it, jest } from '@jest/globals';
import { HandsetError } from '../errors.js';
import { bytes } from '../fixtures/arbitraries.js';
import { encodeFrame } from '../ppp/framing.js';
import { serveDataModem } from './at.js';

/** A stand-in for the handset's packet data, whose network is the test. */
class StandInService extends EventEmitter {
  attachment = { state: 'detached' };
  outcome = { state: 'attached', rac: 1 };
  detach = async () => this.become({ state: 'detached' });
  activate = jest.fn(async () => ({ active: true, ipv4: '100.97.6.2' }));

  attach() {
    this.become({ state: 'attaching' });
    setImmediate(() => this.become(this.outcome));
  }

  become(attachment) {
    this.emit('attachment', (this.attachment = attachment));
  }
}

function terminal({ port }) {
  const socket = connect(port, '127.0.0.1');
  let received = '';
  socket.on('data', (data) => (received += data.toString('latin1')));
  const upTo = async (pattern) => {
    while (!pattern.test(received)) await once(socket, 'data');
    const lines = received.split('\r\n').filter(Boolean);
    received = '';
    return lines;
  };
  const ask = (command) => socket.write(`${command}\r`) && upTo(/\r\n(OK|CONNECT|NO CARRIER|.*ERROR.*)\r\n/);
  return { socket, upTo, ask };
}

let packet, ports, control, data;
beforeEach(async () => {
  packet = new StandInService();
  const registration = { state: 'registered', plmn: { mcc: '001', mnc: '01' }, lac: 1, cellId: 2 };
  ports = await serveDataModem(
    Object.assign(new EventEmitter(), { imsi: '001010000000001', calls: [], registration, packet }),
  );
  [control, data] = [ports.control, ports.data].map(terminal);
  for (const { ask } of [control, data]) await ask('ATE0 +CMEE=1');
});
afterEach(() => Promise.all([ports.control.close(), ports.data.close()]));

it('attaches, and tells when the network has sent the phone away', async () => {
  await control.ask('AT+CGREG=2;+CGEREP=1');
  expect(await control.ask('AT+CGATT=1')).toEqual(['OK', '+CGREG: 2', '+CGREG: 1,"0001","0002"']);
  packet.become({ state: 'denied' });
  expect(await control.upTo(/CGREG.*\r\n/)).toEqual(['+CGEV: NW DETACH', '+CGREG: 3']);
});

it('fails an attach that is denied', async () => {
  packet.outcome = { state: 'denied' };
  expect(await control.ask('AT+CGATT=1')).toEqual(['+CME ERROR: 3']);
});

it('shares its contexts between the ports', async () => {
  await data.ask('AT+CGDCONT=2,"IPV4V6","inet46"');
  packet.activate.mockRejectedValueOnce(new HandsetError('rejected', 'no'));
  expect(await control.ask('AT+CGACT=1,2')).toEqual(['+CME ERROR: 3']);
  expect(await control.ask('AT+CGACT=1,2;+CGACT?;+CGPADDR=2')).toEqual([
    '+CGACT: 2,1',
    '+CGPADDR: 2,"100.97.6.2"',
    'OK',
  ]);
  expect(packet.activate).toHaveBeenLastCalledWith({ apn: 'inet46', type: 'dual' });
  expect(await control.ask('AT+CGDCONT=2,"IP"')).toEqual(['+CME ERROR: 3']);
});

it('carries PPP after CONNECT, while the other port takes commands, and takes commands again after it', async () => {
  expect(await data.ask('ATD*99#')).toEqual(['+CME ERROR: 50']);
  expect(await data.ask('AT+CGDCONT=1,"IP","internet";D*99***1#')).toEqual(['CONNECT']);
  expect(await control.ask('AT+CGATT?')).toEqual(['+CGATT: 0', 'OK']);
  data.socket.write(encodeFrame({ protocol: 0xc021, information: bytes('05 01 0004') }));
  expect((await data.upTo(/NO CARRIER\r\n/))[0]).toMatch(/^~.+~$/s);
  expect(await data.ask('AT')).toEqual(['OK']);
});
