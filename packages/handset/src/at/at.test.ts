import { EventEmitter, once } from 'node:events';
import { connect } from 'node:net';
import { afterEach, beforeEach, describe, expect, it, jest } from '@jest/globals';
import fc from 'fast-check';
import { HandsetError } from '../errors.js';
import { serveAt } from './at.js';

const HOME = { mcc: '001', mnc: '01' };
const FOREIGN = { mcc: '310', mnc: '260' };

/** A stand-in for the handset, whose network is the test. */
class StandInPhone extends EventEmitter {
  imsi = '001010000000001';
  imei = '350000000000006';
  serviceCentre = '+4900';
  registration = { state: 'off' };
  calls = [];
  register = jest.fn(() => this.become({ state: 'searching' }));
  switchOff = async () => this.become({ state: 'off' });
  scan = async () => [HOME, FOREIGN];
  submitTpdu = jest.fn(async () => 7);
  ussd = jest.fn();
  cancelUssd = jest.fn();
  dial = (number) => this.update({ id: 1, direction: 'outgoing', number, state: 'dialing' });
  answer = (id) => setImmediate(() => this.update({ id, state: 'active' }));
  hangUp = (id) => setImmediate(() => this.update({ id, state: 'disconnected', cause: 16 }));

  become(registration) {
    this.emit('registration', (this.registration = registration));
  }

  update(change) {
    const call = { ...this.calls.find(({ id }) => id === change.id), ...change };
    this.calls = [...this.calls.filter(({ id }) => id !== call.id), ...(call.state === 'disconnected' ? [] : [call])];
    this.emit('call', call);
  }
}

let phone, server, socket, received;

/** The lines up to the first that matches. */
async function upTo(pattern) {
  let match;
  while (!(match = pattern.exec(received))) await once(socket, 'data');
  const text = received.slice(0, match.index + match[0].length);
  received = received.slice(text.length);
  return text.split(/\r\n/).filter(Boolean);
}

function ask(text) {
  socket.write(text.startsWith('AT') ? `${text}\r` : text, 'latin1');
  return upTo(/\r\n(OK|ERROR|NO CARRIER|\+CM[ES] ERROR: .*)\r\n|\r\n> /);
}

const nextLine = async () => (await upTo(/\r\n.+\r\n/))[0];

beforeEach(async () => {
  phone = new StandInPhone();
  server = await serveAt(phone);
  received = '';
  socket = connect(server.port, '127.0.0.1').on('data', (data) => (received += data.toString('latin1')));
  expect(await ask('ATE0+CMEE=1')).toEqual(['ATE0+CMEE=1\r', 'OK']);
});

afterEach(() => server.close());

describe('the AT front', () => {
  it('runs the commands of a line up to the first error, in the error format that is set', async () => {
    expect(await ask('AT+CIMI;+CGSN;+CFUN=9;+CGMI')).toEqual([phone.imsi, phone.imei, '+CME ERROR: 50']);
    expect(await ask('AT+CMEE=2;+COPS=0')).toEqual(['+CME ERROR: operation not allowed']);
    expect(await ask('AT+CMEE=0;+COPS=0')).toEqual(['ERROR']);
    expect(await ask('AT+NOSUCH')).toEqual(['ERROR']);
  });

  it('answers each line, whatever it holds', async () => {
    const noise = fc.string({ unit: fc.constantFrom(...'+CREG=?,;"019 &DH\\\0\xff'), maxLength: 12 });
    for (const body of fc.sample(noise, { seed: 250, numRuns: 200 })) await ask(`AT${body}`);
    expect(await ask('AT+CIMI')).toContain(phone.imsi);
  });

  it('lists networks, registers by hand, and holds news back until the command is done', async () => {
    await ask('AT+CFUN=1;+CREG=2');
    expect(await ask('AT+COPS=?')).toEqual([
      '+COPS: (1,"001-01","001-01","00101"),(1,"310-260","310-260","310260"),,(0,1,3),(0-2)',
      'OK',
    ]);
    phone.register.mockImplementation((plmn) =>
      setImmediate(() => phone.become({ state: 'registered', plmn, lac: 23, cellId: 0xabc })),
    );
    expect(await ask('AT+COPS=1,2,"310260";+COPS?')).toEqual(['+COPS: 1,2,"310260"', 'OK']);
    expect(await nextLine()).toBe('+CREG: 5,"0017","0ABC"');
    await ask('AT+COPS=1,2,"00101"');
    expect(await nextLine()).toBe('+CREG: 1,"0017","0ABC"');
  });

  it('tells of a network that refuses the phone', async () => {
    await ask('AT+CFUN=1');
    phone.register.mockImplementation(() => setImmediate(() => phone.become({ state: 'denied' })));
    expect(await ask('AT+COPS=1,2,"00101"')).toEqual(['+CME ERROR: 32']);
    expect(await ask('AT+CREG?')).toEqual(['+CREG: 0,3', 'OK']);
  });

  it('submits a PDU, and passes on why one was not sent', async () => {
    const submit = async (length, pdu) => (await ask(`AT+CMGS=${length}`), ask(pdu));
    expect(await submit(2, '039121430100\x1a')).toEqual(['+CMGS: 7', 'OK']);
    expect(phone.submitTpdu.mock.calls).toEqual([[Uint8Array.of(1, 0), '+1234']]);

    expect(await submit(2, '000100\x1b')).toEqual(['OK']);
    expect(await submit(3, '000100\x1a')).toEqual(['+CMS ERROR: 304']);
    expect(await submit(2, '0001XX\x1a')).toEqual(['+CMS ERROR: 304']);
    expect(phone.submitTpdu).toHaveBeenCalledTimes(1);
    phone.submitTpdu.mockRejectedValue(new HandsetError('rejected', 'unassigned number', 1));
    expect(await submit(2, '000100\x1a')).toEqual(['+CMS ERROR: 1']);
  });

  it('keeps messages until the terminal deletes them', async () => {
    phone.emit('tpdu', Uint8Array.of(4, 1), '');
    await ask('AT+CNMI=2,1,0,1');
    phone.emit('tpdu', Uint8Array.of(4, 2), '+1234');
    phone.emit('tpdu', Uint8Array.of(6, 3), '');
    expect(await upTo(/000603\r\n/)).toEqual(['+CMTI: "ME",2', '+CDS: 2', '000603']);
    expect(await ask('AT+CMGR=2')).toEqual(['+CMGR: 0,,2', '039121430402', 'OK']);
    expect(await ask('AT+CMGL=4')).toEqual(['+CMGL: 1,0,,2', '000401', '+CMGL: 2,1,,2', '039121430402', 'OK']);
    expect(await ask('AT+CMGD=2;+CMGR=2')).toEqual(['+CMS ERROR: 321']);
    expect(await ask('AT+CPMS="ME"')).toEqual(['+CPMS: 1,255,1,255,1,255', 'OK']);
  });

  it.each([
    [{ text: 'Grüße', open: false }, '+CUSD: 0,"Gr~\x1ee",15'],
    [{ text: 'a@"', open: true }, '+CUSD: 1,"006100400022",72'],
    [{ text: 'да', open: false }, '+CUSD: 0,"04340430",72'],
    [new HandsetError('timeout', 'no answer'), '+CUSD: 5'],
    [new HandsetError('rejected', 'unknown code'), '+CUSD: 4'],
  ])('presents the USSD outcome %j', async (outcome, line) => {
    phone.ussd.mockImplementation(() =>
      outcome instanceof Error ? Promise.reject(outcome) : Promise.resolve(outcome),
    );
    expect(await ask('AT+CUSD=1,"*#100#",15')).toEqual(['OK']);
    expect(await nextLine()).toBe(line);
    expect(phone.ussd).toHaveBeenCalledWith('*#100#');
  });

  it('rings, answers, turns a second caller down, and tells when the other side hangs up', async () => {
    await ask('AT+CRC=1;+CLIP=1;+CCWA=1');
    phone.update({ id: 1, direction: 'incoming', number: '+1234', state: 'incoming' });
    expect(await upTo(/145\r\n/)).toEqual(['+CRING: VOICE', '+CLIP: "+1234",145']);
    expect(await ask('ATA+CLCC')).toEqual(['+CLCC: 1,1,0,0,0,"+1234",145', 'OK']);
    phone.update({ id: 2, direction: 'incoming', number: '55', state: 'waiting' });
    expect(await nextLine()).toBe('+CCWA: "55",129,1');
    expect(await ask('AT+CHLD=0;+CLCC')).toEqual(['+CLCC: 1,1,0,0,0,"+1234",145', 'OK']);
    phone.update({ id: 1, state: 'disconnected', cause: 16 });
    expect(await nextLine()).toBe('NO CARRIER');
  });

  it('does not let the end of a call that is being set up pass for the result of +CLCC', async () => {
    await ask('ATD55;');
    phone.update({ id: 1, state: 'disconnected', cause: 17 });
    expect(await ask('AT+CLCC')).toEqual(['OK']);
    expect(await nextLine()).toBe('BUSY');

    await ask('ATD55;');
    phone.update({ id: 1, state: 'disconnected', cause: 1 });
    expect(await nextLine()).toBe('NO CARRIER');
  });
});
