// How the clients take what a healthy daemon does not do, on scripted servers. osmo-core's tests use real daemons.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterEach, describe, expect, it } from '@jest/globals';
import { Ctrl } from './ctrl.js';
import { encodeIpa, IpaDecoder } from './ipa.js';
import { VtyScreen } from './vty-screen.js';
import { Vty } from './vty.js';

const cleanups = [];
const context = { defer: (cleanup) => cleanups.push(cleanup), signal: { aborted: false }, sleep: async () => {} };
afterEach(() => cleanups.splice(0).forEach((cleanup) => cleanup()));

async function serve(onConnection) {
  const server = createServer((socket) => onConnection(socket.on('error', () => {}))).listen(0, '127.0.0.1');
  await once(server, 'listening');
  cleanups.push(() => server.close());
  return { addr: '127.0.0.1', port: server.address().port };
}

async function ctrlTo(onRequest) {
  const endpoint = await serve((socket) => {
    const decoder = new IpaDecoder();
    const say = (text) => socket.write(encodeIpa({ stream: 0xee, payload: Buffer.from(`\0${text}`) }));
    socket.on('data', (chunk) => {
      for (const { payload } of decoder.push(chunk)) onRequest(payload.toString('utf8', 1).split(' '), say, socket);
    });
  });
  return new Ctrl(context, 'osmo-bsc', endpoint);
}

describe('Ctrl', () => {
  it('matches replies by id, and keeps the traps that come between them', async () => {
    const held = [];
    const ctrl = await ctrlTo(([, id, name], say) => {
      held.unshift(`GET_REPLY ${id} ${name} value of\n${name}`);
      if (held.length === 2) ['TRAP 0 other 1', held[0], 'TRAP 0 link up again', held[1]].forEach(say);
    });
    expect(await Promise.all([ctrl.getVar('a'), ctrl.getVar('b')])).toEqual(['value of\na', 'value of\nb']);
    expect(await ctrl.getTrap('link')).toBe('up again');
    expect(await ctrl.getTrap()).toBe('1');
    await expect(ctrl.getTrap('link', 0.01)).rejects.toMatchObject({ code: 'timeout' });
  });

  it("reports the daemon's error without the value, which may be a key", async () => {
    const ctrl = await ctrlTo(([, id], say) => say(`ERROR ${id} Invalid KI.`));
    await expect(ctrl.setVar('aud2g', 'secret')).rejects.toThrow(/^CTRL of osmo-bsc at \S+ SET aud2g: Invalid KI\.$/);
  });

  it('names the daemon when the connection breaks, and connects again for the next request', async () => {
    const ctrl = await ctrlTo(([, id, name], say, socket) =>
      name === 'fatal' ? socket.end() : say(`GET_REPLY ${id} ${name} 7`),
    );
    await expect(ctrl.getVar('fatal')).rejects.toThrow(/osmo-bsc.*GET fatal: the connection was closed/);
    expect(await ctrl.getIntVar('count')).toBe(7);
  });
});

describe('Vty', () => {
  it('reads text through telnet negotiation, a byte at a time', () => {
    const screen = new VtyScreen();
    const negotiation = Buffer.of(255, 251, 1, 255, 250, 31, 65, 255, 240);
    const answers = [...Buffer.concat([negotiation, Buffer.from('Grüße\r\n\r\nOsmoBSC(config-net)# ')])].map((byte) => {
      screen.push(Buffer.of(byte));
      return screen.takeAnswer();
    });
    expect(answers.filter(Boolean)).toEqual([['Grüße', '']]);
  });

  it('never takes a late answer for that of the next command', async () => {
    const endpoint = await serve((socket) => {
      let owed = '';
      socket.write('Osmo> ');
      socket.on('data', (chunk) => {
        const command = chunk.toString().trim();
        owed += `${command}\r\nanswer to ${command}\r\nOsmo> `;
        if (command !== 'slow') socket.write(owed);
      });
    });
    const vty = new Vty(context, 'osmo-bsc', endpoint);
    await expect(vty.cmd('slow', 0.1)).rejects.toMatchObject({ code: 'timeout' });
    expect(await vty.cmd('quick')).toEqual(['answer to quick']);
  });

  it.each(['show\nshutdown', 'show\rshutdown', 'a?b', 'a\tb'])('refuses %j', async (command) => {
    const vty = new Vty(context, 'osmo-bsc', await serve(() => {}));
    await expect(vty.cmd(command)).rejects.toMatchObject({ code: 'invalid' });
  });
});
