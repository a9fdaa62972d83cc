import { spawn, type ChildProcess } from 'node:child_process';
import { createSocket, type Socket as UdpSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer, type Server, type Socket } from 'node:net';

/** Where a stand-in has its sockets: on this machine's loopback, or on a machine of a private network. */
export interface Sockets {
  listen(host: string, port: number): Promise<Server>;
  connect(host: string, port: number, localAddress?: string): Promise<Socket>;
  bind(address: string, port: number): Promise<UdpSocket>;
}

async function after<T extends NodeJS.EventEmitter>(event: string, socket: T): Promise<T> {
  await once(socket, event);
  return socket;
}

export const localSockets: Sockets = {
  listen: (host, port) => after('listening', createServer().listen(port, host)),
  connect: (host, port, localAddress) => after('connect', connect({ host, port, localAddress })),
  bind: (address, port) => after('listening', createSocket('udp4').bind(port, address)),
};

// A socket stays in the namespace that it was made in. This child makes them there and hands them over, so that a
// stand-in is an ordinary object of the test.
const AGENT = `
const net = require('node:net');
process.on('disconnect', () => process.exit());
process.on('message', ({ id, kind, host, port, localAddress }) => {
  const socket =
    kind === 'listen' ? net.createServer().listen(port, host) :
    kind === 'bind' ? require('node:dgram').createSocket('udp4').bind(port, host) :
    new net.Socket().pause().connect({ host, port, localAddress });
  socket.on('error', (error) => process.send({ id, error: error.message }));
  socket.on(kind === 'connect' ? 'connect' : 'listening', () => process.send({ id }, socket, () => socket.close?.()));
});
`;

interface Answer {
  readonly id: number;
  readonly error?: string;
}

/** The sockets of the network namespace that the command `enter` leads into. */
export class NamespaceSockets implements Sockets {
  readonly #waiting = new Map<number, (answer: Answer, socket: unknown) => void>();
  #agent: ChildProcess | undefined;
  #lastId = 0;

  constructor(private readonly enter: readonly string[]) {}

  get agentPid(): number | undefined {
    return this.#agent?.pid;
  }

  listen(host: string, port: number): Promise<Server> {
    return this.#ask({ kind: 'listen', host, port });
  }

  connect(host: string, port: number, localAddress?: string): Promise<Socket> {
    return this.#ask({ kind: 'connect', host, port, localAddress });
  }

  bind(host: string, port: number): Promise<UdpSocket> {
    return this.#ask({ kind: 'bind', host, port });
  }

  close(): void {
    if (this.#agent?.connected) this.#agent.disconnect();
  }

  #ask<T>(request: object): Promise<T> {
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, ({ error }, socket) => {
        this.#waiting.delete(id);
        if (error === undefined) resolve(socket as T);
        else reject(new Error(error));
      });
      (this.#agent ??= this.#startAgent()).send({ id, ...request }, (error) => error && reject(error));
    });
  }

  #startAgent(): ChildProcess {
    const [program = '', ...args] = this.enter;
    return spawn(program, [...args, process.execPath, '-e', AGENT], { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] })
      .on('message', (answer: Answer, socket) => this.#waiting.get(answer.id)?.(answer, socket))
      .on('exit', () => this.#waiting.forEach((settle, id) => settle({ id, error: 'the machine is gone' }, undefined)));
  }
}
