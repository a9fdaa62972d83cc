import { basename, posix } from 'node:path';
import {
  CellrigError,
  messageOf,
  type Child,
  type Command,
  type Context,
  type Host,
  type Logger,
  type RunNodeConf,
  type Sysroot,
} from '@cellrig/core';
import { Connection } from './connection.js';
import { download, downloadNew, upload } from './files.js';
import { perform } from './perform.js';
import { settingsFor, type Settings } from './settings.js';
import { deploy } from './sysroots.js';

type Owner = Pick<Context, 'log' | 'signal' | 'defer'>;

export default function createSshHost(context: Owner, node: Partial<RunNodeConf>): Host {
  return new SshHost(context, node, process.env);
}

/** Logs in on first use, and again on the first use after the connection was lost. */
export class SshHost implements Host {
  readonly isLocal = false;
  readonly name: string;
  readonly title: string;
  readonly #settings: Settings;
  readonly #log: Logger;
  readonly #closing = new AbortController();
  /** One, unless more programs run at once than the server's MaxSessions allows. */
  readonly #connections: (Promise<Connection> | undefined)[] = [];
  readonly #sysroots = new Map<string, Promise<string>>();
  readonly #workDirs = new Map<string, string>();
  #workDirCount = 0;

  constructor(
    private readonly owner: Owner,
    node: Partial<RunNodeConf>,
    private readonly env: NodeJS.ProcessEnv,
  ) {
    try {
      const host = node.ssh_addr ?? node.run_addr;
      if (host === undefined) throw new Error('run_type is ssh, so it needs an ssh_addr');
      this.#settings = settingsFor({ host, user: node.ssh_user, port: node.ssh_port }, env);
      this.name = `${this.#settings.user}@${host}`;
    } catch (error) {
      throw new CellrigError('invalid', `${node.label ?? node.ssh_addr ?? 'run_node'}: ${messageOf(error)}`);
    }
    this.title = node.label === undefined ? this.name : `${node.label} (${this.name})`;
    this.#log = owner.log.child(this.name);
    owner.defer(() => this.close());
  }

  async spawn(command: Command): Promise<Child> {
    for (let index = 0; ; index++) {
      const isNew = index >= this.#connections.length;
      const child = await (await this.#connection(index)).spawn(command);
      if (child) return child;
      if (isNew && index > 0)
        throw new CellrigError(
          'device',
          `${this.title} refuses a second session. Raise MaxSessions in its sshd_config`,
        );
    }
  }

  deploy(sysroot: Sysroot): Promise<string> {
    const key = `${sysroot.name} ${sysroot.digest}`;
    let dir = this.#sysroots.get(key);
    if (!dir) {
      dir = this.#connection(0).then(({ watchdog }) => deploy(this, sysroot, watchdog.pid, this.#log));
      dir.catch(() => this.#sysroots.delete(key));
      this.#sysroots.set(key, dir);
    }
    return dir;
  }

  async workDir(localDir: string): Promise<string> {
    const { watchdog } = await this.#connection(0);
    // Short, since programs put sockets there, whose paths end at 107 bytes.
    const dir = posix.join(watchdog.scratch, `${++this.#workDirCount}-${basename(localDir).slice(0, 24)}`);
    await perform(this, `make ${dir}`, { argv: ['mkdir', dir] });
    this.#workDirs.set(dir, localDir);
    return dir;
  }

  upload(localPath: string, hostPath: string): Promise<void> {
    return upload(this, localPath, hostPath);
  }

  download(hostPath: string, localPath: string): Promise<void> {
    return download(this, hostPath, localPath);
  }

  async #connection(index: number): Promise<Connection> {
    const { signal } = this.#closing;
    if (signal.aborted) throw new CellrigError('device', `the connection to ${this.title} ended with its test`);
    const opening = (this.#connections[index] ??= Connection.open(this.#settings, this.title, {
      env: this.env,
      signal,
    }));
    const discard = (): void => {
      if (this.#connections[index] === opening) this.#connections[index] = undefined;
    };
    const connection = await opening.catch((error: unknown) => {
      discard();
      throw error;
    });
    const loss = connection.loss();
    if (loss === undefined) return connection;
    // Each clean-up would otherwise wait in turn for a host that is gone.
    if (this.owner.signal.aborted) throw new CellrigError('device', loss);
    discard();
    this.#sysroots.clear();
    this.#workDirs.clear();
    return this.#connection(index);
  }

  /** Fetches what programs left in their work directories, and ends all that still runs. */
  async close(): Promise<void> {
    for (const [hostDir, localDir] of this.#workDirs) {
      await downloadNew(this, hostDir, localDir).catch((error: unknown) => {
        this.#log.err(`the files for ${localDir} are not fetched: ${messageOf(error)}`);
      });
    }
    this.#workDirs.clear();
    this.#closing.abort();
    await Promise.allSettled(this.#connections.map(async (opening) => (await opening)?.close()));
  }
}
