import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo, Server, Socket } from 'node:net';
import { gzipSync } from 'node:zlib';
import { localSockets, type Sockets } from './sockets.js';

const OUTLETS = 8;

export interface IntellinetOptions {
  /** Default: 127.0.0.1. */
  readonly addr?: string;
  /** Default: a free one. */
  readonly port?: number;
  readonly sockets?: Sockets;
  /** `USER:PASSWORD`, for a strip that asks. */
  readonly login?: string;
  /** Whether it compresses its status unasked, as some firmware does. */
  readonly gzip?: boolean;
  /** Milliseconds from a command to the relay's move. */
  readonly delay?: number;
}

/** What an outlet feeds. */
export interface Load {
  setPower(on: boolean): void;
}

/** The web interface of an Intellinet 163682 power strip. All outlets are off at first, and count from 1. */
export class IntellinetStandIn {
  /** Every command, such as `5 off`. */
  readonly history: string[] = [];
  /** While set, it accepts connections and answers nothing. */
  isHung = false;
  readonly #on = new Set<number>();
  readonly #loads = new Map<number, Load>();
  readonly #connections = new Set<Socket>();

  private constructor(
    private readonly server: Server,
    private readonly options: IntellinetOptions,
    /** The `device` of a `power_supply`. */
    readonly device: string,
  ) {
    const http = createServer((request, response) => this.#answer(request, response));
    server.on('connection', (socket) => {
      this.#connections.add(socket.on('close', () => this.#connections.delete(socket)));
      http.emit('connection', socket);
    });
  }

  static async start(options: IntellinetOptions = {}): Promise<IntellinetStandIn> {
    const { addr = '127.0.0.1', port = 0, sockets = localSockets } = options;
    const server = await sockets.listen(addr, port);
    const bound = (server.address() as AddressInfo).port;
    return new IntellinetStandIn(server, options, bound === 80 ? addr : `${addr}:${bound}`);
  }

  /** Gives the `power_supply` of an outlet, and plugs a load into it. */
  outlet(port: number, load?: Load): { type: string; device: string; port: string } {
    if (load) this.#loads.set(port, load);
    return { type: 'intellinet', device: this.device, port: `${port}` };
  }

  isOn(port: number): boolean {
    return this.#on.has(port);
  }

  close(): void {
    this.server.close();
    for (const socket of this.#connections) socket.destroy();
  }

  #answer({ url = '', headers }: IncomingMessage, response: ServerResponse): void {
    if (this.isHung) return;
    const { login, gzip = false } = this.options;
    const { pathname, searchParams } = new URL(url, 'http://strip');
    const ports = Array.from({ length: OUTLETS }, (_, index) => index + 1);

    if (login !== undefined && headers.authorization !== `Basic ${btoa(login)}`) response.writeHead(401).end();
    else if (pathname === '/status.xml') {
      const states = ports.map(
        (port) => `<outletStat${port - 1}>${this.isOn(port) ? 'on' : 'off'}</outletStat${port - 1}>`,
      );
      const xml = `<response>\n<cur0>0.2</cur0>\n${states.join('\n')}\n</response>\n`;
      response.writeHead(200, gzip ? { 'content-encoding': 'gzip' } : {}).end(gzip ? gzipSync(xml) : xml);
    } else if (pathname === '/control_outlet.htm') {
      const named = ports.filter((port) => searchParams.get(`outlet${port - 1}`) === '1');
      for (const port of named) this.#switch(port, searchParams.get('op') === '0');
      response.end('<html></html>');
    } else response.writeHead(404).end();
  }

  #switch(port: number, on: boolean): void {
    this.history.push(`${port} ${on ? 'on' : 'off'}`);
    const move = (): void => {
      if (on === this.isOn(port)) return;
      if (on) this.#on.add(port);
      else this.#on.delete(port);
      this.#loads.get(port)?.setPower(on);
    };
    if (this.options.delay) setTimeout(move, this.options.delay).unref();
    else move();
  }
}
