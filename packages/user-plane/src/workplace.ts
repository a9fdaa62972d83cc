import { writeFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import type { Context, Host } from '@cellrig/core';

/** A program's directory in the results, and the directory that stands for it on the program's host. */
export class Workplace {
  /** By name, the masked texts of the files that still hold secrets. */
  readonly #unmasked = new Map<string, string>();

  private constructor(
    readonly host: Host,
    readonly dir: string,
    readonly cwd: string,
  ) {}

  static async open(context: Context, host: Host, name: string): Promise<Workplace> {
    const dir = context.directory(name);
    const workplace = new Workplace(host, dir, await host.workDir(dir));
    context.defer(() => workplace.mask());
    return workplace;
  }

  /** Run directories get published, so `secrets` stay in the file only until `mask` or the end of the test. */
  async place(file: string, text: string, secrets: readonly string[] = []): Promise<void> {
    const masked = secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
    if (masked === text) this.#unmasked.delete(file);
    else this.#unmasked.set(file, masked);
    await writeFile(join(this.dir, file), text);
    await this.host.upload(join(this.dir, file), posix.join(this.cwd, file));
  }

  /** To be called as soon as the program has read its files: a run that is killed has no clean-ups. */
  async mask(): Promise<void> {
    await Promise.all([...this.#unmasked].map(([file, masked]) => this.place(file, masked)));
  }
}
