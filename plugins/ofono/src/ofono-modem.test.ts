// The real ofonod, before a scripted modem.
import { afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import { LAB, Rig } from './fixtures/rig.js';
import { IMSI } from './fixtures/scripted-modem.js';

let rig, peer;
beforeEach(async () => {
  rig = await Rig.start();
  peer = rig.peer;
});
afterEach(() => rig.stop());

describe('taking a modem', () => {
  it("reads the SIM's IMSI, and leaves the modem off after the test", async () => {
    const modem = await rig.open({ imsi: '001010000000001' });
    expect(modem.imsi()).toBe(IMSI);
    await modem.connect(LAB);
    expect(await modem.info()).toEqual({ Manufacturer: 'Scripted', Model: 'Stand-in' });
    expect(await modem.properties()).toMatchObject({ Powered: true, Online: true });
    await rig.endTest();

    expect(peer.got(/CFUN/)).toEqual(['+CFUN=1', '+CFUN=4']);
    const next = await rig.open({ features: [], imsi: '001010000000001' });
    expect([next.isPowered(), next.imsi()]).toEqual([false, '001010000000001']);
  });

  it('names the modems that there are, when none is at the path', async () => {
    await expect(rig.open({ path: '/sys/devices/usb1/1-2', step_timeout: '2' })).rejects.toThrow(
      /has a modem at \/sys\/devices\/usb1\/1-2.*oFono has \/first, \/second/s,
    );
  });

  it('says so when the SIM is locked, or missing', async () => {
    peer.on(/^\+CPIN\?/, '+CPIN: SIM PIN');
    await expect(rig.open()).rejects.toThrow('alice: the SIM asks for its PIN');
    await rig.endTest();
    peer.on(/^\+SIMSTATE\?/, '+SIMSTATE: 0');
    await expect(rig.open({ step_timeout: '2' })).rejects.toThrow('the modem sees no SIM');
  });

  it("does not take another modem's signals for its own", async () => {
    const alice = await rig.registered();
    const bob = await rig.open({ label: 'bob', path: '/second' });
    await bob.connect(LAB);
    rig.otherPeer.ring('55');
    expect(await bob.callWaitIncoming('55')).toMatch(/^\/second\//);
    await bob.disconnect();
    expect([alice.callIdList(), alice.isRegistered(LAB), bob.isRegistered()]).toEqual([[], true, false]);
  });
});

describe('messages', () => {
  it('sends, receives, and tells of a refusal', async () => {
    const modem = await rig.registered();
    const sms = await modem.smsSendText('1234', 'hi');
    expect(peer.got(/CMGS/)).toEqual([expect.stringMatching(/04812143.*02E834$/)]);

    expect(modem.smsWasReceived(sms)).toBe(false);
    peer.send('+CMT: ,17\r\n00040481214300006201011200000002E834');
    await rig.wait(() => modem.smsWasReceived(sms));

    peer.on(/^\+CMGS/, '+CMS ERROR: 1');
    await expect(modem.smsSend('1234')).rejects.toMatchObject({ code: 'rejected' });
    await expect(modem.smsSendText('1234', '📶')).rejects.toMatchObject({ code: 'unsupported' });
    await expect(modem.smsSend('no number')).rejects.toThrow(/SendMessage\(no number\) failed.*InvalidFormat/);
  });

  it('withdraws a message that is still unsent when the modem is switched off', async () => {
    const modem = await rig.open();
    peer.on(/^\+COPS=0/, []);
    await modem.connect();
    const sending = expect(modem.smsSend('1234')).rejects.toThrow('dropped before it could be sent');
    await rig.logged('MessageAdded');
    await modem.disconnect();
    await sending;
    await rig.logged('"State","cancelled"');
  });

  it('follows a USSD menu', async () => {
    const modem = await rig.registered();
    peer.on(/^\+CUSD=1,"\*1#"/, '+CUSD: 1,"1 or 2?",15');
    peer.on(/^\+CUSD=1,"2"/, '+CUSD: 0,"two",15');
    peer.on(/^\+CUSD=1,"\*9#"/, '+CUSD: 4');
    expect(await modem.ussdSend('*1#')).toBe('1 or 2?');
    expect(await modem.ussdSend('2')).toBe('two');
    await expect(modem.ussdSend('*9#')).rejects.toMatchObject({ code: 'unsupported' });
  });
});

describe('calls', () => {
  it('dials, answers and hangs up', async () => {
    const modem = await rig.registered();
    const outgoing = await modem.callDial('1234');
    expect([modem.callIdList(), modem.callState(outgoing)]).toEqual([[outgoing], 'dialing']);
    await expect(modem.callAnswer(outgoing)).rejects.toThrow('which is dialing');
    await modem.callHangup(outgoing);
    await rig.wait(() => modem.callIdList().length === 0);

    peer.ring('55');
    const incoming = await modem.callWaitIncoming('55');
    await modem.callAnswer(incoming);
    await rig.wait(() => modem.callIsActive(incoming));
  });

  it('has the caller alerting when callWaitDialing resolves', async () => {
    const alice = await rig.registered();
    const bob = await rig.open({ label: 'bob', path: '/second' });
    await bob.connect(LAB);
    alice.setMsisdn('55');
    const call = await alice.callDial('1234');
    peer.calls = ['1,0,3,0,0,"1234",129'];
    rig.otherPeer.ring('55');
    await bob.callWaitDialing(alice);
    expect(alice.callState(call)).toBe('alerting');
  });

  it('hangs up a call that has just ended, and does not hide a hang-up that failed', async () => {
    const modem = await rig.registered();
    const call = await modem.callDial('1234');
    peer.on(/^\+CHUP/, 'ERROR', 1);
    await expect(modem.callHangup(call)).rejects.toThrow('VoiceCall.Hangup failed');
    peer.on(/^\+CHUP/, () => ((peer.calls = []), 'ERROR'), 1);
    await modem.callHangup(call);
    await modem.callHangup(call);
    expect(modem.callState(call)).toBe('disconnected');
  });

  it('switches off during an emergency call', async () => {
    const modem = await rig.registered();
    const [number] = await modem.emergencyNumbers();
    await modem.callDial(number);
    expect([number, (await modem.properties()).Emergency]).toEqual(['112', true]);
    await modem.disconnect();
    expect(modem.isPowered()).toBe(false);
    await expect(modem.callDial(number)).rejects.toThrow('the modem is off. Call connect() first');
  });
});
