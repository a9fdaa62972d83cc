// The real ofonod, before a scripted modem.
import { afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import { LAB, Rig } from './fixtures/rig.js';
import { IMSI, SILENCE } from './fixtures/scripted-modem.js';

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

describe('registration', () => {
  it('scans, selects the network, and cycles the power for the next one', async () => {
    const modem = await rig.registered();
    expect(modem.isRegistered(['262', '01'])).toBe(false);
    await modem.connect(['1', '1']);
    await rig.wait(() => modem.isRegistered(['001', '01']));
    expect(peer.got(/CFUN|COPS=[?01]/)).toEqual([
      ...['+CFUN=1', '+COPS=?', '+COPS=1,2,"90170"', '+CFUN=4'],
      ...['+CFUN=1', '+COPS=?', '+COPS=1,2,"00101"'],
    ]);
    await expect(modem.connect(['901'])).rejects.toMatchObject({ code: 'invalid' });
  });

  it('drops the search for one network when it is told another', async () => {
    const modem = await rig.open();
    let finishScan;
    peer.on(/^\+COPS=\?/, () => new Promise((resolve) => (finishScan = resolve)), 1);
    await modem.connect(LAB);
    await rig.wait(() => finishScan);
    const connecting = modem.connect(['001', '01']);
    await rig.logged('SetProperty(Online, false)');
    finishScan('+COPS: (1,"Lab","","90170")');
    await connecting;
    await rig.wait(() => modem.isRegistered(['001', '01']));
    expect(peer.got(/COPS=1/)).toEqual(['+COPS=1,2,"00101"']);
  });

  it('goes back to automatic selection when no network is named', async () => {
    const modem = await rig.open();
    await modem.connect();
    await rig.wait(() => modem.isRegistered());
    expect(peer.got(/COPS=[?01]/)).toEqual(['+COPS=0']);
  });

  it('scans again after a scan that failed', async () => {
    peer.on(/^\+COPS=\?/, 'ERROR', 1);
    await rig.registered();
    expect(peer.got(/COPS=\?/)).toHaveLength(2);
  });

  it('does not select a network that the modem has joined during the scan', async () => {
    peer.on(/^\+COPS=\?/, () => (peer.register(1), '+COPS: (2,"Lab","","90170")'));
    const modem = await rig.registered();
    await modem.smsSend('55');
    expect(peer.got(/COPS=1/)).toEqual([]);
  });

  it('falls back to automatic selection on a modem that has no other', async () => {
    peer.on(/^\+COPS=1/, '+CME ERROR: 4');
    await rig.registered();
    expect(peer.got(/COPS=[01]/)).toEqual(['+COPS=1,2,"90170"', '+COPS=0']);
  });

  it('gives up on a network that is not on the air, and names those that are', async () => {
    const modem = await rig.open();
    await modem.connect(['999', '99']);
    await expect(rig.wait(() => modem.isRegistered())).rejects.toThrow(
      /not registered with 999-99 after 4 attempts: the scan found .*901-70/,
    );
  });

  it("fails on the wanted network's denial, and not on a stranger's before it", async () => {
    peer.on(/^\+CREG\?/, '+CREG: 2,3', 2);
    peer.on(/^\+COPS=0/, []);
    const modem = await rig.registered();

    peer.on(/^\+COPS=1/, () => (peer.register(3), '+CME ERROR: 32'));
    await modem.connect(LAB);
    await expect(rig.wait(() => modem.isRegistered(LAB))).rejects.toMatchObject({ code: 'rejected' });
  });

  it('does not report the last network while oFono still asks for the next', async () => {
    const modem = await rig.registered();
    peer.register(2);
    await rig.wait(() => !modem.isRegistered());
    peer.on(/^\+COPS\?/, 'ERROR');
    peer.register(5, '26201');
    await rig.wait(() => modem.isRegistered());
    expect(modem.isRegistered(LAB)).toBe(false);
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

describe('packet data', () => {
  it('attaches, activates contexts of each protocol, and detaches', async () => {
    const modem = await rig.attached();
    const first = await modem.activateContext('inet46', 'user', 'secret-word', modem.CTX_PROT_IPv4);
    await modem.activateContext('inet6', '', '', modem.CTX_PROT_IPv6);
    expect([modem.getAssignedAddr(), modem.getAssignedAddr(true)]).toEqual([undefined, 'fe80::1']);
    await modem.deactivateContext(first);
    await expect(modem.deactivateContext(first)).rejects.toThrow(`there is no context ${first}`);
    await modem.activateContext(undefined, undefined, undefined, modem.CTX_PROT_IPv46);
    await modem.detach();

    expect([modem.isAttached(), modem.getAssignedAddr(true)]).toEqual([false, undefined]);
    expect(peer.got(/CGDCONT=\d|CGACT=/)).toEqual([
      ...['+CGDCONT=1,"IP","inet46"', '+CGACT=1,1', '+CGDCONT=2,"IPV6","inet6"', '+CGACT=1,2', '+CGACT=0,1'],
      ...['+CGDCONT=1,"IPV4V6","internet"', '+CGACT=1,1', '+CGACT=0,2', '+CGACT=0,1'],
    ]);
    expect(peer.attached).toBe(false);
    expect(rig.log()).not.toContain('secret-word');
  });

  it('attaches again after a detach by the network', async () => {
    const modem = await rig.attached();
    peer.attached = false;
    peer.send('+CGEV: NW DETACH');
    await rig.wait(() => !modem.isAttached());
    await expect(modem.activateContext()).rejects.toThrow('Call attach() and wait for isAttached() first');
    await modem.attach();
    await rig.wait(() => modem.isAttached());
  });

  it('attaches abroad only when roaming is allowed', async () => {
    const modem = await rig.attached();
    peer.register(5);
    await rig.wait(() => !modem.isAttached());
    await modem.attach(true);
    await rig.wait(() => modem.isAttached());
  });

  it('leaves no context behind when the network refuses one', async () => {
    const modem = await rig.attached();
    peer.on(/^\+CGACT=1/, '+CME ERROR: 133', 1);
    const before = rig.log().length;
    await expect(modem.activateContext('closed')).rejects.toThrow('SetProperty(Active, true) failed');
    await expect(modem.activateContext('not an APN')).rejects.toThrow(/AccessPointName.*InvalidFormat/);
    expect(
      rig
        .log()
        .slice(before)
        .match(/ContextRemoved/g),
    ).toHaveLength(2);
  });
});

describe('a modem in trouble', () => {
  it('is asked again for as long as oFono answers InProgress', async () => {
    const modem = await rig.registered();
    peer.on(/^\+CUSD=1,"\*1#"/, []);
    peer.on(/^\+CUSD=1,"\*2#"/, '+CUSD: 0,"second",15');
    const first = modem.ussdSend('*1#');
    await rig.wait(() => peer.got(/\*1#/).length > 0);
    const second = modem.ussdSend('*2#');
    await rig.logged('InProgress');
    peer.send('+CUSD: 0,"first",15');
    expect(await Promise.all([first, second])).toEqual(['first', 'second']);

    const impatient = await rig.open({ step_timeout: '2' });
    const third = modem.ussdSend('*1#');
    await rig.wait(() => peer.got(/\*1#/).length > 1);
    await expect(impatient.ussdSend('*2#')).rejects.toThrow('oFono is busy with an earlier request');
    peer.send('+CUSD: 0,"third",15');
    await third;
    // Each of the two would take the other's switching off for a crash.
    await rig.endTest();
  });

  it('loses its interfaces with the SIM, and works again when they are back', async () => {
    const modem = await rig.attached();
    peer.on(/^\+CUSD=1,"/, []);
    const asking = expect(modem.ussdSend('*1#')).rejects.toThrow(/SupplementaryServices.*Initiate/);
    await rig.wait(() => peer.got(/\*1#/).length > 0);
    peer.send('+USIMSTATE: 0');
    await asking;
    await rig.wait(() => !modem.isRegistered() && !modem.isAttached());

    const sending = modem.smsSend('1234');
    peer.send('+USIMSTATE: 1');
    await sending;
    await rig.wait(() => modem.isRegistered(LAB) && modem.isAttached());
  });

  it('names an interface that never comes', async () => {
    peer.on(/^\+CGDCONT=\?/, 'ERROR');
    const modem = await rig.open({ step_timeout: '2' });
    await expect(modem.connect(LAB)).rejects.toThrow(/ConnectionManager needs a modem that has this service/);
  });

  it.each([
    ['the modem', () => peer.unplug(), 'alice: the modem went off by itself'],
    ['ofonod', () => rig.daemon.ofonod.kill('SIGKILL'), 'alice: oFono has left the bus'],
    ['the bus', () => rig.daemon.bus.kill('SIGKILL'), 'alice: no D-Bus at unix:'],
  ])('fails the test when %s vanishes in mid-call', async (_, vanish, message) => {
    const modem = await rig.registered();
    peer.ring('55');
    const call = await modem.callWaitIncoming('55');
    peer.on(/^A$/, () => (vanish(), SILENCE));
    await expect(modem.callAnswer(call)).rejects.toThrow(message);
    expect(await rig.endTest()).toMatchObject([{ message: expect.stringContaining(message) }]);
  });

  it('fails the test when oFono drops the modem', async () => {
    const modem = await rig.open({ features: [], imsi: IMSI });
    rig.daemon.ofonod.kill('SIGTERM');
    await expect(rig.wait(() => modem.isRegistered())).rejects.toThrow('alice: oFono has dropped /first');
    expect(await rig.endTest()).toHaveLength(1);
  });
});
