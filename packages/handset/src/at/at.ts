import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { Log } from '../errors.js';
import { callCommands } from './calls.js';
import { identityCommands } from './identity.js';
import { Interpreter } from './interpreter.js';
import { messageCommands } from './messages.js';
import { networkCommands } from './network.js';
import type { Phone } from './phone.js';
import { ussdCommands } from './ussd.js';

export type { Phone } from './phone.js';

export interface AtPort {
  /** A TCP port on 127.0.0.1. */
  readonly port: number;
  close(): Promise<void>;
}

/**
 * Makes a phone a modem: serves the AT commands of TS 27.007 and 27.005 on a free TCP port. As on a serial line there
 * is one terminal at a time, so a new one takes over.
 */
export async function serveAt(phone: Phone, log: Log = () => undefined): Promise<AtPort> {
  const interpreter = new Interpreter(log);
  interpreter.define({
    ...identityCommands(phone),
    ...networkCommands(phone, interpreter),
    ...messageCommands(phone, interpreter, log),
    ...ussdCommands(phone, interpreter, log),
    ...callCommands(phone, interpreter),
  });

  let terminal: Socket | undefined;
  const server = createServer({ noDelay: true }, (socket) => {
    terminal?.destroy();
    terminal = socket;
    interpreter.attach((text) => socket.write(text, 'latin1'));
    socket.on('data', (data) => interpreter.receive(data.toString('latin1')));
    socket.on('error', (error) => log(`AT terminal: ${error.message}`));
    socket.on('close', () => terminal === socket && interpreter.detach());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      terminal?.destroy();
      await once(server.close(), 'close');
    },
  };
}
