import { expect, it } from '@jest/globals';
import { namespaceRemedy } from './namespace-remedy.js';

const APPARMOR = 'kernel.apparmor_restrict_unprivileged_userns';

it.each([
  [{ [APPARMOR]: '1', 'kernel.unprivileged_userns_clone': '1' }, /sudo sysctl -w kernel\.apparmor\w+=0$/],
  [{ [APPARMOR]: '0', 'user.max_user_namespaces': '0' }, /sudo sysctl -w user\.max_user_namespaces=10000$/],
  [{ [APPARMOR]: '0' }, /^Run as root\. A container needs/],
])('names just the settings that are in the way: %j', (settings, remedy) => {
  expect(namespaceRemedy((name) => settings[name])).toMatch(remedy);
});
