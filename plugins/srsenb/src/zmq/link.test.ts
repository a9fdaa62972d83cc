import { expect, it } from '@jest/globals';
import { schema } from '../settings.js';
import { Link } from './link.js';

/** A stand-in for a test's context, which records what each mixer is told. */
function lab() {
  const shared = new Map();
  const mixers = [];
  let port = 2000;
  const context = {
    shared: (key, make) => shared.get(key) ?? shared.set(key, make()).get(key),
    next: async (_, count) => String((port += count)),
    host: async (node) => ({ isLocal: node?.run_type !== 'ssh' }),
    async launch() {
      const seats = mixers[mixers.push([]) - 1];
      return { stdinWrite: (line) => seats.push(JSON.parse(line)), waitForOutput: async () => undefined };
    },
  };
  const enb = (label, ues, { run_node, ...settings } = {}) => {
    const conf = { ...schema.parse({ rf_dev_type: 'zmq', ...settings }), run_node };
    const link = new Link(context, conf, { label, addr: '127.0.1.1' });
    for (const ue of ues) link.announce(ue);
    return link;
  };
  return { mixers, enb };
}

const FAR = { run_type: 'ssh' };
const ue = (label, conf = undefined) => ({
  label: () => label,
  imsi: () => label,
  numCarriers: 1,
  runNode: () => ({ conf, runAddr: () => '127.0.2.1' }),
});
const pci = (number) => ({ cell_list: [{ pci: number }] });

it('seats eNodeBs with a UE in common at one mixer and the others apart, each endpoint on a port of its own', async () => {
  const { mixers, enb } = lab();
  const [one, two, three] = [ue('one'), ue('two'), ue('three')];
  const links = [enb('a', [one, two]), enb('b', [one], { ...pci(2), transmission_mode: 2 }), enb('c', [three])];
  for (const link of links) await link.open();

  expect(mixers.map((seats) => seats.filter(({ sends }) => sends === 'downlink').length)).toEqual([2, 1]);
  const ports = mixers.flat().flatMap(({ channels }) => channels.flatMap(({ tx, rx }) => [tx, rx]));
  expect(new Set(ports.map((endpoint) => endpoint.split(':')[2])).size).toBe(ports.length);
  expect(links[0].portsOf(two)).toEqual(mixers[0][1].channels);
  expect(() => links[1].portsOf(two)).toThrow('b has a ZeroMQ radio: call ueAdd() with two before start()');
});

it('keeps its seats over a restart, and adds one for a UE that was announced in between', async () => {
  const { mixers, enb } = lab();
  const link = enb('a', [ue('one')]);
  const ports = await link.open();
  link.announce(ue('two'));
  expect(await link.open()).toEqual(ports);
  expect(mixers.flat().map(({ sends }) => sends)).toEqual(['uplink', 'downlink', 'uplink']);
});

it('joins a lone pair on other hosts directly, for one start of the UE', async () => {
  const { mixers, enb } = lab();
  const one = ue('one', FAR);
  const link = enb('a', [one], { run_node: FAR });
  expect(await link.open()).toEqual([{ tx: 'tcp://127.0.1.1:2003', rx: 'tcp://127.0.2.1:2002' }]);
  expect(link.portsOf(one)).toMatchObject([{ tx: 'tcp://127.0.2.1:2002', rx: 'tcp://127.0.1.1:2003' }]);
  expect(() => link.portsOf(one)).toThrow('one cannot be switched on again: restart the eNodeB, or set its zmq_mixer');
  await link.open();
  expect(link.portsOf(one)).toHaveLength(1);
  expect(mixers).toEqual([]);
});

it.each([
  [{ run_node: FAR, zmq_mixer: true }, 1],
  [{ run_node: FAR, num_cells: 2 }, 1],
  [{}, 1],
  [{ zmq_mixer: false }, 0],
])('with %j, starts %i mixers', async (settings, count) => {
  const { mixers, enb } = lab();
  await enb('a', [ue('one', FAR)], settings).open();
  expect(mixers).toHaveLength(count);
});

it.each([
  [{}, "b cannot share its UEs' air with a: both have a cell with pci 1 on channel 2850"],
  [{ ...pci(2), num_prb: 6 }, 'with a: its num_prb is 25: give both one num_prb'],
  [{ ...pci(2), zmq_mixer: false }, 'b needs the mixer, and has zmq_mixer false'],
])('refuses a second eNodeB with %j', async (settings, message) => {
  const { enb } = lab();
  const one = ue('one');
  const [a, b] = [enb('a', [one]), enb('b', [one], settings)];
  await a.open();
  await expect(b.open()).rejects.toThrow(message);
});

it('refuses a neighbour of an eNodeB that has started without a mixer', async () => {
  const { enb } = lab();
  const one = ue('one', FAR);
  await enb('a', [one], { run_node: FAR }).open();
  await expect(enb('b', [one], pci(2)).open()).rejects.toThrow('with a: it started apart: call ueAdd() on all');
});
