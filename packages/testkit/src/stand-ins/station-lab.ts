import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { debianTrial, type Outcome, type Running } from '../lab/cellrig.js';
import { createLab, type Files, type Run, type TemporaryLab } from '../lab/temporary-lab.js';
import { execute } from './namespace.js';
import { PrivateNetwork } from './private-network.js';

const ARCHIVES = ['osmo-bsc', 'osmo-bts', 'osmo-pcu'];

const SUITE = 'resources: { ip_address: [{ times: 5 }], bts: [{ times: 1 }] }\ndefaults: { timeout: 100s }\n';

// The BSC alone is started: it takes a station into service without the rest of the core.
const testAround = (steps: string): string => `
export default async function (tenv) {
  const [hlr, stp, mgw] = [await tenv.hlr(), await tenv.stp(), await tenv.mgw()];
  const bsc = await tenv.bsc(await tenv.msc(hlr, mgw, stp), mgw, stp);
  const bts = await tenv.bts();
  bsc.btsAdd(bts);
  await bsc.start();
  ${steps}
}`;

const CONNECT = 'await bts.start(); await bsc.waitForBts(bts);';

/** A lab for testing a base station's driver: a private network, and Debian's osmo-bsc on its main unit. */
export class StationLab {
  /** A local address for a station that runs on the main unit. */
  readonly stationAddr: string;
  readonly bscAddr: string;
  readonly #checksums = new Map<string, string>();

  private constructor(
    readonly network: PrivateNetwork,
    readonly files: TemporaryLab,
    private readonly debian: string,
  ) {
    this.bscAddr = network.addresses[4] ?? '';
    this.stationAddr = network.addresses[5] ?? '';
    for (const name of ARCHIVES) {
      symlinkSync(join(debian, `${name}.tgz`), files.path('trial', `${name}.tgz`));
      this.#list(name);
    }
  }

  static async create(): Promise<StationLab> {
    const debian = await debianTrial();
    return new StationLab(await PrivateNetwork.create(), createLab({ 'suites/station/suite.conf': SUITE }), debian);
  }

  /** Gives the trial an archive with these files, on top of those of one of Debian's archives if named. */
  async pack(name: string, files: Files, basis?: string): Promise<void> {
    const [prefix, archive] = [this.files.path('prefixes', name), this.files.path('trial', `${name}.tgz`)];
    for (const path of [prefix, archive]) rmSync(path, { recursive: true, force: true });
    mkdirSync(prefix, { recursive: true });
    if (basis !== undefined) await execute(['tar', '-xzf', join(this.debian, `${basis}.tgz`), '-C', prefix]);
    for (const [path, content] of Object.entries(files)) this.files.write({ [join('prefixes', name, path)]: content });
    await execute(['tar', '-I', 'gzip -1', '-cf', archive, '-C', prefix, '.']);
    this.#list(name);
  }

  /**
   * Runs one test, named `test`, on the station with this entry of resources.conf. `steps` is JavaScript that sees
   * `tenv`, `bts` and the running `bsc`. By default it starts the station and waits until the BSC reports it connected.
   */
  start(entry: object, steps = CONNECT): Running<Run> {
    this.#describe(entry);
    this.files.write({ 'suites/station/test.mjs': testAround(steps) });
    return this.files.start('run', ['-s', 'station'], { under: this.network.mainUnit.enter, env: this.network.env });
  }

  run(entry: object, steps?: string): Promise<Run> {
    return this.start(entry, steps).result;
  }

  /** `cellrig doctor --json` on a lab with this station. `findings` has the station's own, by what they examined. */
  async doctor(entry: object): Promise<Outcome & { findings: Record<string, string> }> {
    this.#describe(entry);
    const { mainUnit, env } = this.network;
    const outcome = await this.files.cellrig(['doctor', '--json'], { under: mainUnit.enter, env });
    const findings = (JSON.parse(outcome.stdout) as { subject: string; status: string; detail?: string }[])
      .filter(({ subject }) => subject.startsWith('bts '))
      .map(
        ({ subject, status, detail }) =>
          [subject.replace(/^.*?: /, ''), detail ? `${status}: ${detail}` : status] as const,
      );
    return { ...outcome, findings: Object.fromEntries(findings) };
  }

  async close(): Promise<void> {
    await this.files.dispose();
    await this.network.close();
  }

  #describe(entry: object): void {
    const addresses = this.network.addresses.slice(0, 5).map((addr) => ({ addr }));
    const station = { band: 'GSM-1800', ipa_unit_id: 7, ...entry };
    this.files.write({ 'resources.conf': JSON.stringify({ ip_address: addresses, bts: [station] }, null, 2) });
  }

  #list(name: string): void {
    const md5 = createHash('md5').update(readFileSync(this.files.path('trial', `${name}.tgz`)));
    this.#checksums.set(name, `${md5.digest('hex')}  ${name}.tgz\n`);
    writeFileSync(this.files.path('trial', 'checksums.md5'), [...this.#checksums.values()].join(''));
  }
}
