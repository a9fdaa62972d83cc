import { expect, it } from '@jest/globals';
import { databaseFaults } from '../settings.js';
import { ServerUri } from './uri.js';

it.each([
  ['mongodb://db', 'mongodb://db/own'],
  ['mongodb://a:1,b:2/open5gs?replicaSet=r', 'mongodb://a:1,b:2/own?replicaSet=r'],
  ['mongodb://me:p%40ss@db', 'mongodb://me:p%40ss@db/own?authSource=admin'],
  ['mongodb://me:pass@db/users', 'mongodb://me:pass@db/own?authSource=users'],
  ['mongodb://me:pass@db/?authSource=x', 'mongodb://me:pass@db/own?authSource=x'],
])('%s keeps its server and login with another database', (uri, own) => {
  expect(new ServerUri(uri).of('own')).toBe(own);
});

it('keeps the password out of the name of the server', () => {
  expect(new ServerUri('mongodb://me:p%40ss@db:1/x')).toMatchObject({ hosts: 'db:1', secrets: ['p%40ss'] });
});

it('refuses a server that is named twice or in the wrong key', () => {
  expect(databaseFaults({ db_host: 'db:27018' })).toEqual([]);
  expect(databaseFaults({ db_host: 'db', db_uri: 'mongodb://db' })).toEqual([expect.stringContaining('keep one')]);
  expect(databaseFaults({ db_host: 'mongodb://db' })).toEqual([expect.stringContaining('belongs in db_uri')]);
  expect(databaseFaults({ db_uri: 'db' })).toEqual([expect.stringContaining('has to begin with')]);
});
