import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import { CellrigError, ledgerStore, messageOf, type StateStore, type StoreOptions } from '@cellrig/core';
import { EtcdLedger } from './etcd-ledger.js';
import type { Connection } from './gateway.js';
import type { Settings } from './settings.js';

export default function openEtcdStore(settings: Settings, { confDir, log }: StoreOptions): StateStore {
  const prefix = (settings.prefix ?? '/cellrig').replace(/\/*$/, '/');
  const ttlSeconds = Math.ceil(settings.lease_ttl ?? 30);
  return ledgerStore(new EtcdLedger({ connection: connectionOf(settings, confDir), prefix, ttlSeconds }), log);
}

function connectionOf(settings: Settings, confDir: string): Connection {
  const fault = (message: string): CellrigError => new CellrigError('invalid', `state_store in main.conf: ${message}`);
  const read = (key: 'password_file' | 'ca_file' | 'cert_file' | 'key_file'): string | undefined => {
    const file = settings[key];
    try {
      return file === undefined ? undefined : readFileSync(resolve(confDir, file), 'utf8');
    } catch (error) {
      throw fault(`cannot read ${key}: ${messageOf(error)}`);
    }
  };

  const { endpoints, user } = settings;
  const password = settings.password ?? read('password_file')?.replace(/\r?\n$/, '');
  const tls = { ca: read('ca_file'), cert: read('cert_file'), key: read('key_file') };
  if (settings.password !== undefined && settings.password_file !== undefined) {
    throw fault('give password or password_file, not both');
  }
  if ((user === undefined) !== (password === undefined))
    throw fault('user and password (or password_file) go together');
  if ((tls.cert === undefined) !== (tls.key === undefined)) throw fault('cert_file and key_file go together');
  const plain = endpoints.find((endpoint) => endpoint.startsWith('http:'));
  if (plain !== undefined && (tls.ca ?? tls.cert) !== undefined) {
    throw fault(`certificates are given, but ${plain} would not use them. Write https://.`);
  }
  try {
    if (tls.cert !== undefined) createSecureContext(tls);
  } catch (error) {
    throw fault(`cannot use cert_file with key_file: ${messageOf(error)}`);
  }
  return { endpoints, tls, login: user === undefined || password === undefined ? undefined : { name: user, password } };
}
