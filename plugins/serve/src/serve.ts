import { once } from 'node:events';
import { createServer } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { CellrigError, messageOf, type CommandCall } from '@cellrig/core';
import { History } from '@cellrig/history-db';
import { placeOf } from '@cellrig/history-db/light';
import { getRequestListener } from '@hono/node-server';
import { createApp } from './app.js';
import { endpointOf } from './endpoint.js';
import { LabWatch } from './lab-watch.js';
import { ResultsWatch } from './results-watch.js';

/** Serves until SIGINT or SIGTERM. */
export default async function serve(call: CommandCall): Promise<void> {
  const view = await call.lab();
  const { address, port, token } = endpointOf(view, call.options);
  const history = new History(placeOf(view), { readOnly: true });
  const lab = new LabWatch(view, call.lab);
  const app = createApp({ lab, history, results: new ResultsWatch(history), token, log: call.log });
  const listener = getRequestListener(app.fetch);
  const server = createServer((request, response) => void listener(request, response));
  const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  try {
    await once(server.listen(port, address), 'listening').catch((cause: unknown) => {
      throw new CellrigError('invalid', `cannot listen on ${address}, port ${port}: ${messageOf(cause)}`, { cause });
    });
    const host = isIPv6(address) ? `[${address}]` : address;
    call.print(`serving http://${host}:${(server.address() as AddressInfo).port}/`);
    await stopped;
  } finally {
    server.close().closeAllConnections();
    await Promise.all([lab.close(), history.close()]);
  }
}
