import { randomBytes } from 'node:crypto';
import type { Context, RunNodeConf } from '@cellrig/core';
import type { SharedConf } from '../settings.js';
import { MONGO_PORT, startMongod } from './mongod.js';
import { relayTo } from './relay.js';
import type { SubscriberStore } from './subscriber-store.js';
import { ServerUri } from './uri.js';

/** A database that is one test's own. */
export interface Database {
  /** For the functions, as the core's host reaches it. */
  readonly uri: string;
  readonly secrets: readonly string[];
  readonly store: SubscriberStore;
}

/** Opens a new database, on the server that the lab names or else on a private mongod at `privateAddr`. */
export async function openDatabase(
  context: Context,
  conf: SharedConf & { readonly run_node: RunNodeConf },
  privateAddr: string,
): Promise<Database> {
  const named = conf.db_uri ?? (conf.db_host === undefined ? undefined : `mongodb://${conf.db_host}`);
  const server = new ServerUri(named ?? `mongodb://${privateAddr}:${MONGO_PORT}`);
  for (const secret of server.secrets) context.conceal(secret);
  // The driver takes as long to load as the server to start.
  const [{ SubscriberStore }, host] = await Promise.all([
    import('./subscriber-store.js'),
    context.host(conf.run_node),
    named === undefined && startMongod(context, conf.run_node, privateAddr),
  ]);

  const name = `cellrig_${randomBytes(8).toString('hex')}`;
  const uri = server.of(name);
  // A loopback address means the core's host.
  const [, addr, port = String(MONGO_PORT)] = /^(localhost|127\.[\d.]+)(?::(\d+))?$/.exec(server.hosts) ?? [];
  const relay = addr !== undefined && host !== context.localHost ? await relayTo(context, host, addr, port) : undefined;
  const ours = relay === undefined ? uri : server.of(name, encodeURIComponent(relay));
  const store = await SubscriberStore.connect(ours, `MongoDB at ${server.hosts}`);
  context.defer(() => store.close());
  if (named !== undefined) context.defer(() => store.drop());
  return { uri, store, secrets: server.secrets };
}
