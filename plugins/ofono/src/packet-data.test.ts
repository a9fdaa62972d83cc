// The real ofonod, before a scripted modem.
import { afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import { Rig } from './fixtures/rig.js';

let rig, peer;
beforeEach(async () => {
  rig = await Rig.start();
  peer = rig.peer;
});
afterEach(() => rig.stop());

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
