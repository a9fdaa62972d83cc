import { CellrigError, type Context, type Exit, type Kpis, type Process, type RunNode } from '@cellrig/core';
import { withHops } from '@cellrig/user-plane';
import { lacksUdpReceipts } from './old-versions.js';
import { outputOf } from './output-of.js';
import { describeFlow, flowsOf, parseReports, totalMbps, type Direction, type Flow, type Report } from './report.js';
import type { Iperf3Server } from './server.js';
import { clientSettings, type Protocol } from './settings.js';

export interface MeasureOptions {
  /** Default: `ul`. */
  readonly direction?: Direction;
  /** The network namespace to run in, such as `modem.netns()`. */
  readonly netns?: string;
  /** Default: `iperf3cli.time`. */
  readonly seconds?: number;
  /** Default: `iperf3cli.protocol`. */
  readonly protocol?: Protocol;
  /** What to use where the lab names no protocol either. Default: `tcp`. */
  readonly preferredProtocol?: Protocol;
  /** The bit/s that UDP offers in each direction. Default: as many as the sender can. */
  readonly bitrate?: number;
  /** The bytes that TCP may have on their way. A slow link needs a limit, or it carries its backlog for minutes. */
  readonly window?: number;
  /** The IP type of service. */
  readonly tos?: number;
  /** The Mbit/s that each direction must reach, unless `iperf3cli.min_mbps` is set. */
  readonly minMbps?: number;
  /** Seconds to reach the server. Default: as long as the kernel tries, some two minutes. */
  readonly connectTimeout?: number;
}

interface Run {
  readonly process: Process;
  readonly protocol: Protocol;
  readonly seconds: number;
  readonly minMbps: number | undefined;
  readonly netns: string | undefined;
}

const DIRECTION_FLAGS = new Map([
  ['ul', []],
  ['dl', ['--reverse']],
  ['bi', ['--bidir']],
]);

const VERSION = ['iperf3', '--version'];

/** Seconds beyond the measurement, for a slow link to drain its buffers and carry the results. */
const GRACE = 120;

export class Iperf3Client {
  readonly DIR_UL = 'ul';
  readonly DIR_DL = 'dl';
  readonly DIR_BI = 'bi';
  readonly PROTO_TCP = 'tcp';
  readonly PROTO_UDP = 'udp';
  readonly #context: Context;
  readonly #server: Iperf3Server;
  #runNode: RunNode | undefined;
  #latest: Run | undefined;

  constructor(context: Context, server: Iperf3Server) {
    this.#context = context;
    this.#server = server;
  }

  /** Where the client runs; on the main unit without. */
  setRunNode(runNode: RunNode | undefined): void {
    this.#runNode = runNode;
  }

  /** Runs one measurement and adds it to the KPIs. Rejects if a direction carried nothing or missed the threshold. */
  async measure(options: MeasureOptions = {}): Promise<Flow[]> {
    const run = await this.#prepare(options);
    if (this.#server.running()) await this.#server.whenFree();
    await run.process.launch();
    try {
      await run.process.wait(run.seconds + GRACE);
      const flows = this.#judge(run);
      this.printResults();
      return flows;
    } catch (error) {
      throw await this.#explained(run, error);
    }
  }

  /** A measurement for the caller to launch. If it runs to its end, it is judged like `measure`'s when the test ends. */
  async prepareTestProc(
    dir?: Direction,
    netns?: string,
    timeSec?: number,
    proto?: Protocol,
    bitrate?: number,
    tos?: number,
  ): Promise<Process> {
    const run = await this.#prepare({ direction: dir, netns, seconds: timeSec, protocol: proto, bitrate, tos });
    let judged = false;
    this.#context.defer(() => {
      const report = parseReports(run.process.getStdout())[0];
      if (!judged && report && !report.error?.startsWith('interrupt')) this.#judge(run);
    });
    const { process } = run;
    const launchSync = process.launchSync.bind(process);
    process.launchSync = async (raiseNonsuccess = true): Promise<Exit> => {
      try {
        const exit = await launchSync(raiseNonsuccess);
        // With --json, a client that reached nobody can have the status 0.
        if (raiseNonsuccess) flowsOf(reportOf(process));
        return exit;
      } catch (error) {
        judged = true;
        throw await this.#explained(run, error);
      }
    };
    return process;
  }

  async runTestSync(netns?: string): Promise<Report> {
    await this.measure({ netns });
    return this.getResults();
  }

  /** iperf3's report on the latest measurement. */
  getResults(): Report {
    return reportOf(this.#run().process);
  }

  printResults(): void {
    const flows = flowsOf(this.getResults()).map(describeFlow);
    this.#context.log.log(`iperf3 ${this.proto()} with ${this.toString()}: ${flows.join('; ')}`);
  }

  /** The sum over the directions of the latest measurement. */
  getReceivedMbps(): number {
    return totalMbps(flowsOf(this.getResults()));
  }

  proto(): Protocol {
    return this.#latest?.protocol ?? this.#context.config(clientSettings).protocol ?? 'tcp';
  }

  timeSec(): number {
    return this.#latest?.seconds ?? this.#context.config(clientSettings).time;
  }

  toString(): string {
    return this.#server.toString();
  }

  #run(): Run {
    if (!this.#latest) throw new CellrigError('state', `the iperf3 client of ${this.toString()} has not run yet`);
    return this.#latest;
  }

  async #prepare(options: MeasureOptions): Promise<Run> {
    const settings = this.#context.config(clientSettings);
    const protocol = options.protocol ?? settings.protocol ?? options.preferredProtocol ?? 'tcp';
    // iperf3 takes whole seconds, and 0 would mean for ever.
    const seconds = Math.max(1, Math.ceil(options.seconds ?? settings.time));
    const direction = DIRECTION_FLAGS.get(options.direction ?? 'ul');
    if (!direction)
      throw new CellrigError('invalid', `iperf3: the direction is ul, dl or bi, not ${options.direction}`);

    const server = this.#server;
    const argv = ['iperf3', '--client', server.addr(), '--port', String(server.port()), '--json'];
    argv.push('--time', String(seconds), ...direction);
    if (protocol === 'udp') {
      argv.push('--udp', '--bitrate', String(Math.round(options.bitrate ?? 0)));
      if (settings.packet_length) argv.push('--length', String(settings.packet_length));
    }
    if (protocol === 'tcp' && options.window !== undefined) argv.push('--window', String(options.window));
    if (options.tos !== undefined) argv.push('--tos', String(options.tos));
    if (options.connectTimeout) argv.push('--connect-timeout', String(Math.ceil(options.connectTimeout * 1000)));

    const host = await this.#context.host(this.#runNode?.conf);
    // Not for every version, since the server's report has to cross the link under test, which may be GPRS.
    if (protocol === 'udp' && options.direction !== 'dl' && lacksUdpReceipts(await outputOf(host, VERSION)))
      argv.push('--get-server-output');
    const name = `iperf3-cli_${server.addr()}`;
    const process = this.#context.process({ name, argv, host, netns: options.netns, onExit: 'ignore' });
    this.#latest = { process, protocol, seconds, netns: options.netns, minMbps: settings.min_mbps ?? options.minMbps };
    return this.#latest;
  }

  /** A measurement from a UE that got nothing through says where the packets stop. One that was only slow does not. */
  async #explained({ process, netns }: Run, error: unknown): Promise<unknown> {
    const [report] = parseReports(process.getStdout());
    const carried = report?.end && report.error === undefined && flowsOf(report).every(({ mbps }) => mbps > 0);
    return carried || netns === undefined ? error : await withHops(this.#context, netns, error);
  }

  #judge({ process, protocol, minMbps = 0 }: Run): Flow[] {
    const flows = flowsOf(reportOf(process));
    this.#addKpis(protocol, flows);
    const slow = flows.filter(({ mbps }) => mbps === 0 || mbps < minMbps);
    if (slow.length === 0) return flows;
    const verdict = minMbps > 0 ? `below the threshold of ${minMbps} Mbit/s` : 'nothing arrived';
    throw new CellrigError(
      'device',
      `iperf3 with ${this.toString()}: ${verdict}: ${slow.map(describeFlow).join('; ')}`,
    );
  }

  /** A test's first measurement is `iperf3`, its second `iperf3_2`, and so on. */
  #addKpis(protocol: Protocol, flows: readonly Flow[]): void {
    const number = ++this.#context.shared('iperf3', () => ({ measurements: 0 })).measurements;
    const kpis = flows.map(({ direction, lostPercent, jitterMs, ...rest }): [string, Kpis] => [
      direction,
      { ...rest, ...(lostPercent !== undefined && { lost_percent: lostPercent, jitter_ms: jitterMs ?? 0 }) },
    ]);
    this.#context.addKpis({
      [number === 1 ? 'iperf3' : `iperf3_${number}`]: { protocol, ...Object.fromEntries(kpis) },
    });
  }
}

function reportOf(client: Process): Report {
  const [report] = parseReports(client.getStdout());
  if (report) return report;
  const state = client.isRunning() ? 'is still running' : 'printed no report';
  throw new CellrigError('process-failed', [`${client.name()} ${state}`, ...client.lastLines()].join('\n'));
}
