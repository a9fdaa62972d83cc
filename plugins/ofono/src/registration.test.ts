// The real ofonod, before a scripted modem.
import { afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import { LAB, Rig } from './fixtures/rig.js';

let rig, peer;
beforeEach(async () => {
  rig = await Rig.start();
  peer = rig.peer;
});
afterEach(() => rig.stop());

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

  it.each([
    ['only with a three-digit MNC, as a QMI modem does', ['901070'], LAB, '901070'],
    ['only with a two-digit MNC', ['90170'], ['901', '070'], '90170'],
    ['with both lengths of MNC', ['901070', '90170'], LAB, '90170'],
  ])('registers with a network that the scan lists %s', async (_how, codes, wanted, chosen) => {
    peer.on(/^\+COPS=\?/, `+COPS: ${['901700', ...codes].map((code) => `(1,"Lab","","${code}")`).join()}`);
    const modem = await rig.open();
    await modem.connect(wanted);
    await rig.wait(() => modem.isRegistered(wanted));
    expect(peer.got(/COPS=1/)).toEqual([`+COPS=1,2,"${chosen}"`]);
    expect(modem.isRegistered(['901', '700'])).toBe(false);
  });

  it('sees a denial that follows an early "registered"', async () => {
    const modem = await rig.registered();
    peer.register(3);
    await expect(rig.wait(() => !modem.isRegistered(LAB))).rejects.toMatchObject({ code: 'rejected' });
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
