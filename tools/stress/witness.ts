// The witness shares nothing with the stores. It relies on the kernel's file locks, appended lines and /proc.
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** In the environment of every process of a stress run, with the witness's directory as its value. */
export const MARK = 'CELLRIG_STRESS';

// A device is a file, which its owner's program keeps locked until it has died. So one that finds it locked has met a
// second owner. The program ends a moment after its input does, unless it is killed before.
const PROGRAM = `
fd=3
for device; do
  eval "exec $fd>>\\"\\$device\\""
  flock -n $fd || echo "$device" >>double-owners
  fd=$((fd + 1))
done
echo
read _
exec sleep 0.2`;

export interface Testimony {
  readonly doubleOwners: readonly string[];
  /** Devices that were handed out within one of their outages. */
  readonly usedOffline: readonly string[];
  readonly msisdns: number;
  readonly repeatedMsisdns: readonly string[];
}

export class Witness {
  constructor(readonly dir: string) {}

  begin(): void {
    for (const file of ['double-owners', 'msisdns', 'grants', 'outages']) writeFileSync(join(this.dir, file), '');
  }

  /** A program that uses up to five devices, and prints a line once it does. */
  program(devices: readonly string[]): { argv: [string, ...string[]]; cwd: string } {
    return { argv: ['sh', '-c', PROGRAM, 'device-user', ...devices], cwd: this.dir };
  }

  sawMsisdn(msisdn: string): void {
    appendFileSync(join(this.dir, 'msisdns'), `${msisdn}\n`);
  }

  /** Microseconds on the clock that all processes share. */
  now(): number {
    return Number(process.hrtime.bigint() / 1000n);
  }

  /** The devices were handed out at some moment from `since` until now. */
  sawGrant(devices: readonly string[], since: number): void {
    appendFileSync(join(this.dir, 'grants'), devices.map((device) => `${device} ${since} ${this.now()}\n`).join(''));
  }

  /** The device has been offline all the time from `since` until now. */
  sawOutage(device: string, since: number): void {
    appendFileSync(join(this.dir, 'outages'), `${device} ${since} ${this.now()}\n`);
  }

  testimony(): Testimony {
    const lines = (file: string): string[] => readFileSync(join(this.dir, file), 'utf8').split('\n').slice(0, -1);
    const msisdns = lines('msisdns').sort();
    const repeatedMsisdns = msisdns.filter((msisdn, index) => msisdn === msisdns[index - 1]);
    const spans = (file: string): { device?: string; from: number; to: number }[] =>
      lines(file)
        .map((line) => line.split(' '))
        .map(([device, from, to]) => ({ device, from: Number(from), to: Number(to) }));
    const outages = spans('outages');
    const usedOffline = spans('grants')
      .filter(({ device, from, to }) => outages.some((out) => out.device === device && out.from < from && to < out.to))
      .map(({ device = '' }) => device);
    return { doubleOwners: lines('double-owners'), usedOffline, msisdns: msisdns.length, repeatedMsisdns };
  }

  /** The command lines of the run's processes. */
  running(): string[] {
    return readdirSync('/proc').flatMap((pid) => {
      const read = (file: string): string[] => readFileSync(`/proc/${pid}/${file}`, 'utf8').split('\0');
      try {
        return read('environ').includes(`${MARK}=${this.dir}`) ? `${pid} ${read('cmdline').join(' ')}` : [];
      } catch {
        // It is no process, has just ended, or is another user's.
        return [];
      }
    });
  }
}
