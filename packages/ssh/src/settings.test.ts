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
])('reads %j as OpenSSH does', (config) => {
  const { proxyCommand, proxyJump, connectTimeout } = read(config);
  const theirs = execFileSync('ssh', ['-GT', '-F', home.path('.ssh/config'), 'bts'], { encoding: 'utf8' });
  const option = (name) => new RegExp(`^${name} (.*)`, 'm').exec(theirs)?.[1];
  expect([proxyCommand, proxyJump, `${connectTimeout}`]).toEqual(
    ['proxycommand', 'proxyjump', 'connecttimeout'].map(option),
  );
});

it('expands the local and the remote user in a path', () => {
  expect(read('User far\nIdentityFile /keys/%u-%r').identityFiles).toEqual([`/keys/${userInfo().username}-far`]);
});
