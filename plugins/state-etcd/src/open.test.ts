import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { claim, queue, quiet } from '../../../packages/core/src/state/fixtures/claims.js';
import { killOwners, startOwner } from '../../../packages/core/src/state/fixtures/owner.js';
import { startEtcd } from '../../../tools/stress/etcd-server.js';
import { Gateway } from './gateway.js';
import openEtcdStore from './open.js';
import { rangeOf } from './protocol.js';

const dir = mkdtempSync(join(tmpdir(), 'cellrig-tls-'));
const path = (file) => join(dir, file);
let etcd, good, admin;

function certify(name, subject, ...more) {
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-keyout', `${name}.key`];
  execFileSync('openssl', ['req', '-x509', ...key, '-out', `${name}.crt`, '-subj', subject, ...more], {
    cwd: dir,
    stdio: 'pipe',
  });
}

async function withStore(settings, use) {
  const store = openEtcdStore({ ...good, ...settings }, { confDir: dir, log: quiet });
  return use(store).finally(() => store.close());
}

beforeAll(async () => {
  const signed = ['-CA', 'ca.crt', '-CAkey', 'ca.key', '-addext', 'subjectAltName=IP:127.0.0.1'];
  certify('ca', '/CN=ca');
  certify('server', '/O=server', ...signed);
  certify('client', '/O=client', ...signed);
  certify('named', '/CN=jenkins', ...signed);
  writeFileSync(path('password'), 'sesame\n');
  etcd = await startEtcd('https', [
    `--cert-file=${path('server.crt')}`,
    `--key-file=${path('server.key')}`,
    `--trusted-ca-file=${path('ca.crt')}`,
    '--client-cert-auth',
    '--bcrypt-cost=4',
  ]);

  const [ca, cert, key] = ['ca.crt', 'client.crt', 'client.key'].map((file) => readFileSync(path(file), 'utf8'));
  const connection = { endpoints: [etcd.url], tls: { ca, cert, key } };
  const gateway = new Gateway(connection);
  for (const [method, request] of [
    ['user/add', { name: 'root', password: 'root' }],
    ['user/grant', { user: 'root', role: 'root' }],
    ['user/add', { name: 'lab', password: 'sesame' }],
    ['role/add', { name: 'lab' }],
    ['role/grant', { name: 'lab', perm: { permType: 'READWRITE', ...rangeOf('/cellrig/') } }],
    ['user/grant', { user: 'lab', role: 'lab' }],
    ['enable', {}],
  ]) {
    await gateway.call(`auth/${method}`, request, 30_000);
  }
  gateway.close();
  admin = new Gateway({ ...connection, login: { name: 'root', password: 'root' } });
  const files = { ca_file: path('ca.crt'), cert_file: path('client.crt'), key_file: path('client.key') };
  good = { endpoints: [etcd.url], user: 'lab', password_file: path('password'), ...files };
});

afterAll(async () => {
  await killOwners();
  admin.close();
  await etcd.stop();
  rmSync(dir, { recursive: true });
});

it('works over TLS with a client certificate, as a user who may touch only the prefix', async () => {
  const holder = startOwner({ module: '@cellrig/state-etcd', settings: good, claim: claim('x', ['a']) });
  await holder.says('holding');
  await withStore({ ca_file: 'ca.crt' }, async (store) => {
    const waiter = await queue(store, claim('y', ['a']));
    await holder.kill();
    expect((await waiter.lease).picks).toEqual({ modem: [0] });
  });
});

it('logs in again when its token is no longer good', async () => {
  await withStore({}, async (store) => {
    expect(await store.next('lac')).toBe('2');
    await admin.call('auth/user/changepw', { name: 'lab', password: 'sesame' }, 30_000);
    expect(await store.next('lac')).toBe('3');
  });
});

it.each([
  [{ password_file: undefined, password: 'wrong-secret' }, /refuses.*invalid user ID or password/],
  [{ password_file: undefined, user: undefined }, /refuses.*(user name is empty|permission denied)/],
  [{ prefix: '/other' }, /refuses.*permission denied/],
  [{ ca_file: undefined }, /cannot reach etcd.*certificate/s],
  [{ cert_file: undefined, key_file: undefined }, /cannot reach etcd.*certificate/s],
  [{ cert_file: 'named.crt', key_file: 'named.key' }, /refuses.*CommonName/],
  [{ key_file: 'server.key' }, /state_store in main.conf: .*key values mismatch/],
  [{ ca_file: 'missing.crt' }, /cannot read ca_file: ENOENT/],
  [{ key_file: undefined }, /cert_file and key_file go together/],
  [{ user: undefined }, /user and password .* go together/],
  [{ password: 'wrong-secret' }, /not both/],
  [{ endpoints: ['http://127.0.0.1:1'] }, /would not use them/],
])('explains %j', async (settings, cause) => {
  const { message } = await withStore(settings, (store) => store.next('rac')).catch((error) => error);
  expect(message).toMatch(cause);
  expect(message).not.toMatch(/sesame|wrong-secret/);
});
