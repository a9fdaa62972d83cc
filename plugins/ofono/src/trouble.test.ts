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
