import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execute } from './namespace.js';

/** A USB power strip with four outlets for the real sispmctl, in the form of a library that replaces libusb. */
export class SispmStandIn {
  /** The `device` of a `power_supply`. */
  readonly device = '0a:0b:0c:0d:0e';
  /** With these variables, sispmctl finds the strip. */
  readonly env: Readonly<Record<string, string>>;

  private constructor(private readonly dir: string) {
    this.env = { LD_PRELOAD: join(dir, 'libusb.so'), SISPM_STAND_IN: dir };
  }

  /** Needs a C compiler. */
  static async create(): Promise<SispmStandIn> {
    const dir = mkdtempSync(join(tmpdir(), 'cellrig-sispm-'));
    const source = fileURLToPath(new URL('sispm-libusb.c', import.meta.url));
    await execute(['cc', '-shared', '-fPIC', '-o', join(dir, 'libusb.so'), source]);
    return new SispmStandIn(dir);
  }

  isOn(port: number): boolean {
    return existsSync(join(this.dir, `${port}`));
  }

  /** The next program to ask finds it claimed by another. */
  beBusyOnce(): void {
    writeFileSync(join(this.dir, 'busy'), '');
  }

  /** From now on it answers nothing. */
  hang(): void {
    writeFileSync(join(this.dir, 'hung'), '');
  }

  close(): void {
    rmSync(this.dir, { recursive: true, force: true });
  }
}
