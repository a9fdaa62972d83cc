import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { Log } from '../errors.js';
import type { PacketService } from '../packet/packet-service.js';
import { attachmentCommands } from './attachment.js';
import { callCommands } from './calls.js';
import type { Commands } from './command.js';
import { Contexts } from './contexts.js';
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
export function serveAt(phone: Phone, log: Log = () => undefined): Promise<AtPort> {
  const interpreter = new Interpreter(log);
  interpreter.define(phoneCommands(phone, interpreter, log));
  return listen(interpreter, log);
}

/**
 * Like `serveAt`, for a modem with GPRS. As USB modems do, it has a second port for PPP, so that the first can take
 * commands meanwhile.
 */
export async function serveDataModem(
  phone: Phone & { readonly packet: PacketService },
  log: Log = () => undefined,
): Promise<{ readonly control: AtPort; readonly data: AtPort }> {
  const contexts = new Contexts(phone.packet, log);
  const [control, data] = [new Interpreter(log), new Interpreter(log)];
  const commands = phoneCommands(phone, control, log);
  control.define({
    ...commands,
    ...attachmentCommands(phone, phone.packet, control),
    ...contexts.commands(control, commands.D),
  });
  data.define({ ...identityCommands(phone), ...contexts.commands(data) });
  return { control: await listen(control, log), data: await listen(data, log) };
}

function phoneCommands(phone: Phone, interpreter: Interpreter, log: Log): Commands {
  return {
    ...identityCommands(phone),
    ...networkCommands(phone, interpreter),
    ...messageCommands(phone, interpreter, log),
    ...ussdCommands(phone, interpreter, log),
    ...callCommands(phone, interpreter),
  };
}

async function listen(interpreter: Interpreter, log: Log): Promise<AtPort> {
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
