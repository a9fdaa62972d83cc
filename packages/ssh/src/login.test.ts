import { execFileSync, spawn } from 'node:child_process';
import { createPublicKey, generateKeyPairSync } from 'node:crypto';
import { appendFileSync, copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { PrivateNetwork, type SshMachine } from '@cellrig/testkit/stand-ins';
import { directoryWith, hostFor, run, until } from './fixtures/owner.js';

let network: PrivateNetwork;
let machine: SshMachine;
beforeAll(async () => {
  network = await PrivateNetwork.create();
  machine = await network.sshMachine({ user: 'jenkins' });
});
afterAll(() => network.close());

const keygen = (...args: string[]) => execFileSync('ssh-keygen', ['-q', ...args], { encoding: 'utf8', stdio: 'pipe' });

/** A home that gets in, unless `files` or `config` spoil that. */
function home({ config = '', ...files }: Record<string, string> = {}) {
  const proxy = readFileSync(join(network.outsideEnv.HOME, '.ssh/config'), 'utf8').split('\n')[0];
  return directoryWith({
    '.ssh/config': `${config}\nHost *\n${proxy}\n`,
    '.ssh/id_ed25519': readFileSync(network.identityFile),
    '.ssh/known_hosts': readFileSync(network.knownHostsFile),
    ...files,
  });
}

function newKey(...options: string[]) {
  const file = join(directoryWith(), 'key');
  keygen('-t', 'ed25519', '-N', '', '-f', file, ...options);
  return { secret: readFileSync(file, 'utf8'), public: readFileSync(`${file}.pub`, 'utf8') };
}

const whoami = async (HOME: string, node: object = machine.node, SSH_AUTH_SOCK = '') =>
  (await run(hostFor(node, { HOME, SSH_AUTH_SOCK }), { argv: ['whoami'] })).stdout.trim();

it('explains a refused login', async () => {
  const HOME = home({ '.ssh/id_ed25519': newKey().secret, '.ssh/id_rsa': newKey('-N', 'secret').secret });
  await expect(whoami(HOME)).rejects.toMatchObject({
    code: 'rejected',
    message:
      `cannot log in to Shelf 3 (jenkins@${machine.addr}): the login was refused (tried ${HOME}/.ssh/id_ed25519; ` +
      `not ${HOME}/.ssh/id_rsa, which has a passphrase and belongs in ssh-agent). ` +
      `Install a key with: ssh-copy-id jenkins@${machine.addr}`,
  });
  expect(machine.processes()).toEqual([]);
});

it('explains an unknown host key, with the fingerprint that ssh-keygen gives', async () => {
  const fingerprint = keygen('-l', '-f', machine.path('/etc/host_key.pub')).split(' ')[1];
  const HOME = home({ '.ssh/known_hosts': '' });
  await expect(whoami(HOME)).rejects.toThrow(
    `Shelf 3 (jenkins@${machine.addr}): its host key ssh-ed25519 ${fingerprint} is not in ${HOME}/.ssh/known_hosts`,
  );
});

it.each(['yes', 'no'])(
  'refuses a changed host key with StrictHostKeyChecking %s, before it logs in',
  async (strict) => {
    const before = machine.sshdLog().match(/Accepted/g)?.length;
    const known = `# lab\n${machine.addr} ${newKey().public}`;
    const HOME = home({ config: `StrictHostKeyChecking ${strict}`, '.ssh/known_hosts': known });
    await expect(whoami(HOME)).rejects.toThrow(/Shelf 3 .*host key has changed.*known_hosts:2 has another.*ssh-keygen/);
    expect(machine.sshdLog().match(/Accepted/g)?.length).toBe(before);
    expect(readFileSync(join(HOME, '.ssh/known_hosts'), 'utf8')).toBe(known);
  },
);

it('refuses a revoked key', async () => {
  const known = `${machine.addr} ${machine.hostKey}\n@revoked * ${machine.hostKey}\n`;
  await expect(whoami(home({ '.ssh/known_hosts': known }))).rejects.toThrow(/revoked in .*known_hosts:2/);
});

it('records a new key with accept-new, in a form that ssh-keygen finds', async () => {
  const HOME = home({ config: 'StrictHostKeyChecking accept-new', '.ssh/known_hosts': '# no line break' });
  expect(await whoami(HOME)).toBe('jenkins');
  expect(keygen('-F', machine.addr, '-f', join(HOME, '.ssh/known_hosts'))).toContain(machine.hostKey);
});

it('reads hashed names and patterns', async () => {
  const HOME = home();
  keygen('-H', '-f', join(HOME, '.ssh/known_hosts'));
  expect(await whoami(HOME)).toBe('jenkins');
  expect(await whoami(home({ '.ssh/known_hosts': `other,10.77.* ${machine.hostKey}` }))).toBe('jenkins');
  const excluded = home({ '.ssh/known_hosts': `10.77.*,!${machine.addr} ${machine.hostKey}` });
  await expect(whoami(excluded)).rejects.toThrow('is not in');
});

it('asks a host with several keys for the one that is known, on another port, with old algorithms', async () => {
  const keys = directoryWith();
  keygen('-t', 'rsa', '-b', '2048', '-N', '', '-f', join(keys, 'rsa'));
  const sshdConfig = `HostKey ${keys}/rsa\nPort 2222\nKexAlgorithms diffie-hellman-group14-sha1`;
  const old = await network.sshMachine({ sshdConfig, share: [keys] });
  const files = { '.ssh/known_hosts': `[${old.addr}]:2222 ${readFileSync(join(keys, 'rsa.pub'), 'utf8')}` };
  const node = { ...old.node, ssh_port: '2222' };
  await expect(whoami(home(files), node)).rejects.toThrow('no matching key exchange');
  for (const list of ['+diffie-hellman-group14-sha1', 'sntrup761x25519-sha512,diffie-hellman-group14-*'])
    expect(await whoami(home({ ...files, config: `KexAlgorithms ${list}` }), node)).toBe('root');
});

it('takes an entry without the port, unless there is one with it, and names a remedy that keeps the alias', async () => {
  const far = await network.sshMachine({ sshdConfig: 'Port 2222' });
  const config = `Host shelf\n HostName ${far.addr}`;
  const login = (known: string) =>
    whoami(home({ config, '.ssh/known_hosts': known }), { ssh_addr: 'shelf', ssh_user: 'root', ssh_port: '2222' });
  const [portless, other] = [`${far.addr} ${far.hostKey}\n`, newKey().public];
  expect(await login(portless)).toBe('root');
  await expect(login(`${far.addr} ${other}`)).rejects.toThrow(/is not in .*: ssh -p 2222 root@shelf true$/);
  await expect(login(`${portless}[${far.addr}]:2222 ${other}`)).rejects.toThrow('its host key has changed');
  await expect(login(`${portless}@revoked ${portless}`)).rejects.toThrow('is revoked');
});

it.each(['rsa', 'ecdsa'])('logs in with an %s key in PKCS #8', async (type) => {
  const key = newKey('-t', type, '-m', 'PKCS8');
  expect(key.secret).toContain('BEGIN PRIVATE KEY');
  appendFileSync(machine.path('/home/jenkins/.ssh/authorized_keys'), key.public);
  expect(await whoami(home({ '.ssh/id_ed25519': key.secret }))).toBe('jenkins');
});

it('logs in with an Ed25519 key in PKCS #8, and says when one has a passphrase', async () => {
  const { privateKey } = generateKeyPairSync('ed25519');
  const point = Buffer.from(createPublicKey(privateKey).export({ format: 'jwk' }).x, 'base64url');
  const blob = Buffer.concat([Buffer.from('\0\0\0\x0bssh-ed25519\0\0\0\x20'), point]).toString('base64');
  appendFileSync(machine.path('/home/jenkins/.ssh/authorized_keys'), `ssh-ed25519 ${blob}\n`);
  const homeWith = (more) => home({ '.ssh/id_ed25519': privateKey.export({ format: 'pem', type: 'pkcs8', ...more }) });
  expect(await whoami(homeWith({}))).toBe('jenkins');
  await expect(whoami(homeWith({ cipher: 'aes-128-cbc', passphrase: 'secret' }))).rejects.toThrow('has a passphrase');
});

it('takes the user, the address and the key from an included part of ~/.ssh/config', async () => {
  const HOME = home({
    config: 'Include conf.d/*.conf',
    '.ssh/conf.d/lab.conf': `Host other\n User nobody\nHost 10.0.0.*\n HostName ${machine.addr}\n User jenkins\n IdentityFile "~/my keys/%r"`,
    '.ssh/id_ed25519': newKey().secret,
    'my keys/jenkins': readFileSync(network.identityFile, 'utf8'),
  });
  expect(await whoami(HOME, { ssh_addr: '10.0.0.5' })).toBe('jenkins');
});

it('logs in with a key from ssh-agent, and only the named one with IdentitiesOnly', async () => {
  const strangers = Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((n) => [`key${n}`, newKey().secret]));
  const dir = directoryWith(strangers);
  const socket = join(dir, 'agent');
  const agent = spawn('ssh-agent', ['-D', '-a', socket], { stdio: 'ignore' });
  const add = (...files: string[]) =>
    execFileSync('ssh-add', ['-q', ...files], { cwd: dir, env: { ...process.env, SSH_AUTH_SOCK: socket } });
  try {
    await until(() => existsSync(socket));
    add(network.identityFile);
    expect(await whoami(home({ '.ssh/id_ed25519': '' }), machine.node, socket)).toBe('jenkins');

    add('-D');
    add(...Object.keys(strangers), network.identityFile);
    await expect(whoami(home(), machine.node, socket)).rejects.toThrow('the login was refused');
    const HOME = home({ config: 'IdentitiesOnly yes', '.ssh/id_ed25519': '' });
    copyFileSync(`${network.identityFile}.pub`, join(HOME, '.ssh/id_ed25519.pub'));
    expect(await whoami(HOME, machine.node, socket)).toBe('jenkins');
  } finally {
    agent.kill();
  }
});

it('goes through a jump host', async () => {
  const inner = await network.sshMachine({ user: 'jenkins' });
  const HOME = home({ config: `Host ${inner.addr}\n ProxyJump %r@${machine.addr}` });
  const { stdout } = await run(hostFor(inner.node, { HOME }), { argv: ['printenv', 'SSH_CLIENT'] });
  expect(stdout.split(' ')[0]).toBe(machine.addr);
});

it('gives up on a host that says nothing', async () => {
  const HOME = home({ config: 'ConnectTimeout 1\nProxyCommand sleep 600' });
  await expect(whoami(HOME)).rejects.toMatchObject({
    code: 'device',
    message: expect.stringMatching(/Shelf 3.*no answer within 1 s/),
  });
});

it('names the resource whose settings are wrong', () => {
  expect(() => hostFor({ ...machine.node, ssh_port: 'ssh' }, {})).toThrow('Shelf 3: the SSH port "ssh" is not');
  expect(() => hostFor({ run_type: 'ssh' }, {})).toThrow('Shelf 3: run_type is ssh, so it needs an ssh_addr');
});
