import { describe, expect, it } from '@jest/globals';
import { parse } from 'yaml';
import { Addresses } from './addresses.js';
import { render } from './config.js';
import { core5gFunctions } from './core5g/functions.js';
import { releaseOf } from './release.js';

const NETWORK = { plmn: ['001', '01'], tac: 7, slices: [{ sst: 1 }, { sst: 2, sd: '000010' }], dnns: ['internet'] };
const blueprints = core5gFunctions(() => NETWORK);

function configOf(name, { version = 'v2.7.7', running = [] } = {}) {
  const site = {
    addresses: new Addresses('10.0.3.5', 22),
    release: releaseOf(`Open5GS ${version}\n`),
    dbUri: 'mongodb://db/own',
    isRunning: (peer) => running.includes(peer),
  };
  return blueprints.find((blueprint) => blueprint.name === name).config(site);
}

describe('the 5G core', () => {
  it('gives the AMF the network, with leading zeros intact and no aliases', async () => {
    const text = await render('amf', configOf('amf'), []);
    const plmn_id = { mcc: '001', mnc: '01' };
    expect(parse(text).amf).toMatchObject({
      ngap: { server: [{ address: '10.0.3.5' }] },
      tai: [{ plmn_id, tac: 7 }],
      plmn_support: [{ plmn_id, s_nssai: NETWORK.slices }],
    });
    expect(text).not.toMatch(/[&*]a\d/);
  });

  it('gives each function an address of its own, the NRF to all, and the database to those that read it', () => {
    const services = blueprints.filter(({ name }) => name !== 'upf').map(({ name }) => configOf(name)[name].sbi);
    const [nrf, ...others] = services;
    expect(new Set(services.map(({ server }) => server[0].address)).size).toBe(services.length);
    for (const { client } of others) expect(client.nrf).toEqual([{ uri: `http://${nrf.server[0].address}:7777` }]);
    expect(blueprints.filter(({ name }) => configOf(name).db_uri).map(({ name }) => name)).toEqual(['udr', 'pcf']);
  });

  it('lists each function after those that it waits for', () => {
    const names = blueprints.map(({ name }) => name);
    for (const [index, { after = [] }] of blueprints.entries())
      expect(names.slice(0, index)).toEqual(expect.arrayContaining(after));
  });

  it("keeps the UDR, which would dump the SIMs' keys, from logging more", () => {
    expect(configOf('udr').logger).toEqual({ level: 'info' });
  });

  it('has only a UPF that comes back call the SMF', () => {
    expect(configOf('upf').upf.pfcp.client).toBeUndefined();
    expect(configOf('upf', { running: ['smf'] }).upf.pfcp.client.smf).toEqual(configOf('smf').smf.pfcp.server);
  });
});

describe('the release', () => {
  it.each([
    ['v2.7.0', { subnet: '10.45.20.1/22' }],
    ['v2.7.1', { subnet: '10.45.20.0/22', gateway: '10.45.20.1' }],
    ['v2.10.0-12-g3a91d2a+', { subnet: '10.45.20.0/22', gateway: '10.45.20.1' }],
    ['3a91d2a', { subnet: '10.45.20.0/22', gateway: '10.45.20.1' }],
  ])('%s decides how the pool is written', (version, pool) => {
    expect(configOf('smf', { version }).smf.session).toEqual([pool]);
    expect(configOf('upf', { version }).upf.session).toEqual([{ ...pool, dev: 'ogs0a000305' }]);
  });

  it('is refused by name before 2.7', () => {
    expect(() => releaseOf('Open5GS v2.6.6\n')).toThrow(/Open5GS v2\.6\.6, .* 2\.7\.0 and later/);
  });
});

describe("a test's edits", () => {
  const CONFIG = { amf: { mnc: '01', time: { a: 1, b: 2 }, list: [1, 2] } };

  it('apply in order: mappings merge, lists replace, null removes, and a function gets the text', async () => {
    const edits = [{ amf: { time: { a: null, c: 3 }, list: [9] } }, (text) => text.replace('c: 3', 'c: 4')];
    expect(parse(await render('amf', CONFIG, edits), { schema: 'failsafe' })).toEqual({
      amf: { mnc: '01', time: { b: '2', c: '4' }, list: ['9'] },
    });
  });

  it('are refused when they leave no YAML', async () => {
    await expect(render('amf', CONFIG, [() => undefined])).rejects.toThrow('has to return the new text');
    await expect(render('amf', CONFIG, [(text) => `${text}a: [`])).rejects.toThrow(/amf\.yaml unreadable: .*line \d/);
  });
});

it('gives cores at neighbouring addresses nothing in common', () => {
  const cores = Array.from({ length: 64 }, (_, index) => new Addresses(`198.18.20.${index + 1}`, 22));
  for (const part of ['insideNet', 'ueNet', 'tunName']) expect(new Set(cores.map((core) => core[part])).size).toBe(64);
  const own = new Addresses('10.0.0.1', 24, '172.16.0.1');
  expect(['172.16.0.9', '172.16.0.1', '172.16.1.9'].map((addr) => own.isForUe(addr))).toEqual([true, false, false]);
});
