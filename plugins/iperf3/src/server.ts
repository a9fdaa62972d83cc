import { CellrigError, ipAddress, type Context, type IpAddress, type Process, type RunNode } from '@cellrig/core';
import { Iperf3Client } from './client.js';
import { outputOf } from './output-of.js';
import { describeFlow, flowsOf, parseReports, totalMbps, type Flow, type Report } from './report.js';

/** Seconds. The server prints its report a moment after the client has ended. */
const REPORT_TIMEOUT = 10;

export class Iperf3Server {
  readonly DEFAULT_SRV_PORT = 5003;
  readonly #context: Context;
  readonly #addr: string;
  #port: number = this.DEFAULT_SRV_PORT;
  #runNode: RunNode | undefined;
  #process: Process | undefined;

  constructor(context: Context, addr: string) {
    this.#context = context;
    this.#addr = addr;
  }

  addr(): string {
    return this.#addr;
  }

  port(): number {
    return this.#port;
  }

  setPort(port: number): void {
    this.#port = port;
  }

  /** Where the server runs; on the main unit without. */
  setRunNode(runNode: RunNode | undefined): void {
    this.#runNode = runNode;
  }

  createClient(): Iperf3Client {
    return new Iperf3Client(this.#context, this);
  }

  /** Resolves when the server listens. */
  async start(): Promise<void> {
    const context = this.#context;
    const host = await context.host(this.#runNode?.conf);
    const name = `iperf3-srv_${this.#addr}`;
    const dir = context.directory(name);
    const argv = ['iperf3', '--server', '--json', '--bind', this.#addr, '--port', String(this.#port)];
    this.#process = await context.launch({ name, dir, host, argv });
    await this.whenFree();
  }

  /**
   * Resolves when the server can take a client. It opens its port anew after each, whose last word may still be
   * crossing a slow link, and that would reset the connection of the next.
   */
  async whenFree(): Promise<void> {
    const host = await this.#context.host(this.#runNode?.conf);
    // With --json the server says nothing when it listens, and a trial connection would count as a client.
    const sockets = ['ss', '--no-header', '--all', '--tcp', 'src', this.toString()];
    const isFree = async (): Promise<boolean> => {
      const states = await outputOf(host, sockets);
      return /^LISTEN/m.test(states) && !/^(ESTAB|CLOSE-WAIT)/m.test(states);
    };
    await this.#context.wait(`iperf3 listens on ${this.toString()}, and has no client`, isFree, { timeout: 30 });
  }

  async stop(): Promise<void> {
    await this.#process?.terminate();
  }

  running(): boolean {
    return this.#process?.isRunning() ?? false;
  }

  /** iperf3's report on the latest client. */
  async getResults(): Promise<Report> {
    const server = this.#process;
    if (!server) throw new CellrigError('state', `the iperf3 server on ${this.toString()} has not been started`);
    // A server that is stopped adds a report in which no test started.
    const latest = (): Report | undefined =>
      parseReports(server.getStdout()).findLast(({ start }) => start?.test_start);
    return this.#context.wait(`the iperf3 server on ${this.toString()} reports on a client`, latest, {
      timeout: REPORT_TIMEOUT,
    });
  }

  /** Logs what the server received. The protocol is read from the report, so the parameter changes nothing. */
  async printResults(_clientWasUdp?: boolean): Promise<void> {
    const lines = (await this.#received()).map(describeFlow);
    this.#context.log.log(`iperf3 server ${this.toString()}: ${lines.join('; ') || 'only sent'}`);
  }

  async getReceivedMbps(_clientWasUdp?: boolean): Promise<number> {
    return totalMbps(await this.#received());
  }

  toString(): string {
    return `${this.#addr}:${this.#port}`;
  }

  /** The server never learns how much of the downlink arrived. */
  async #received(): Promise<Flow[]> {
    // Its totals hold even when it was stopped while it waited for the client's last word.
    const { error: _error, ...report } = await this.getResults();
    return flowsOf(report).filter(({ direction }) => direction === 'ul');
  }
}

export default async function createServer(context: Context, address?: IpAddress): Promise<Iperf3Server> {
  return new Iperf3Server(context, (address ?? (await context.take(ipAddress))).addr);
}
