import { expect, it } from '@jest/globals';
import { VirtualAir, virtualCell } from './virtual-air.js';

it("derives a cell's groups from its address", () => {
  expect(virtualCell('a', '127.0.50.2')).toMatchObject({
    downlink: { addr: '239.0.50.2', port: 4729 },
    uplink: { addr: '239.128.50.2', port: 4729 },
  });
  expect(virtualCell('b', '192.168.1.9').uplink.addr).toBe('239.168.1.9');
});

it('tells a watcher of each cell once, whether it started before or after', () => {
  const air = new VirtualAir();
  const heard = [];
  air.announce(virtualCell('early', '127.0.0.2'));
  const stop = air.watch(({ label }) => heard.push(label));
  air.announce(virtualCell('late', '127.0.0.3'));
  air.announce(virtualCell('late', '127.0.0.3'));
  stop();
  air.announce(virtualCell('too late', '127.0.0.4'));
  expect(heard).toEqual(['early', 'late']);
});
