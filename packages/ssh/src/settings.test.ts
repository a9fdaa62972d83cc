import { execFileSync } from 'node:child_process';
import { userInfo } from 'node:os';
import { createLab } from '@cellrig/testkit';
import { afterAll, expect, it } from '@jest/globals';
import { settingsFor } from './settings.js';

const home = createLab();
afterAll(() => home.dispose());

function read(config) {
  home.write({ '.ssh/config': config });
  return settingsFor({ host: 'bts' }, { HOME: home.dir });
}

it.each([
  'Host bts\n ProxyCommand nc there 22\nHost *\n ProxyJump gateway\n ConnectTimeout 1m30s',
  'Host bts\n ProxyJump gateway\nHost *\n ProxyCommand nc there 22\n ConnectTimeout 7',
  'Host bts\n ProxyCommand none\nHost *\n ProxyJump gateway\n ConnectTimeout 2M',
  `ProxyCommand sh -c 'nc "there" 22 # why'  #not a comment\nConnectTimeout=4 # a comment`,
  "Host 'b?s'\r\n User 'o\\'neill'\r\n HostName \"%h.lab\"\r\n Port = '2222'",
  'Host * !bts\n User no\nHost a bts # c\n User yes#1',
  'Match !host other user ROOT,u*\n Port 1\nMatch !originalhost bts\n Port 2\nMatch all\n Port 3\n User u',
  'HostName Real\nUser u\nMatch host real user u !localuser nobody-here\n Port 4',
  'Match final host real\n Port 5\nHost real\n User late\nHost bts\n HostName real',
  'Include DIR/[a-c].conf',
  'Include DIR/[!a-c]*',
  'Include "DIR/?.conf" DIR/missing DIR/*/x',
  'Host other\n Include DIR/b.conf\nHost bts\n Include DIR/d.conf\n Port 9',
])('reads %j as OpenSSH does', (config) => {
  home.write({ 'd/b.conf': 'Port 6', 'd/d.conf': 'User d\nHost other\n Port 7' });
  const text = `${config.replaceAll('DIR', home.path('d'))}\nHost *\n ConnectTimeout 3\n`;
  const { proxyCommand, proxyJump, connectTimeout, user, hostName, port } = read(text);
  const theirs = execFileSync('ssh', ['-GT', '-F', home.path('.ssh/config'), 'bts'], { encoding: 'utf8' });
  const option = (name) => new RegExp(`^${name} (.*)`, 'm').exec(theirs)?.[1];
  expect([proxyCommand, proxyJump, `${connectTimeout}`, user, hostName.toLowerCase(), `${port}`]).toEqual(
    ['proxycommand', 'proxyjump', 'connecttimeout', 'user', 'hostname', 'port'].map(option),
  );
});

it('expands the local and the remote user in a path', () => {
  expect(read('User far\nIdentityFile /keys/%u-%r').identityFiles).toEqual([`/keys/${userInfo().username}-far`]);
});

it('expands every token in a path as OpenSSH does', () => {
  const { knownHostsFiles } = read(
    'HostName there\nHostKeyAlias k\nUserKnownHostsFile /%%-%C-%h-%i-%k-%L-%l-%n-%p-%r-%u',
  );
  const theirs = execFileSync('ssh', ['-GT', '-F', home.path('.ssh/config'), 'bts'], { encoding: 'utf8' });
  expect(theirs).toContain(`userknownhostsfile ${knownHostsFiles[0]}\n`);
});

it('keeps a quoted path whole, and adds key files up', () => {
  expect(read("IdentityFile '/my keys/a'\nIdentityFile /my\\ keys/b").identityFiles).toEqual([
    '/my keys/a',
    '/my keys/b',
  ]);
});

it.each([
  ["Port 22\nUser 'open", /config:2: User: the quote ' is not closed/],
  ['\n\nMatch host', /config:3: Match: host needs a value/],
  ['Include config', /config includes itself/],
])('names the place of the fault in %j', (config, message) => expect(() => read(config)).toThrow(message));
