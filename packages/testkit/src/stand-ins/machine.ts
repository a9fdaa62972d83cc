import { execute, type Namespace, type RunningProcess } from './namespace.js';
import { NamespaceSockets, type Sockets } from './sockets.js';

/** One machine of a private network: a network namespace with the interface `eth0`. */
export class Machine {
  /** A command that runs the rest of its arguments on the machine's network, as its root. */
  readonly enter: readonly string[];
  readonly #sockets: NamespaceSockets;
  readonly #own: ReadonlySet<number>;

  constructor(
    readonly addr: string,
    protected readonly namespace: Namespace,
    /** The process whose user namespace owns the whole network. */
    ownerPid: number,
  ) {
    this.enter = [
      'nsenter',
      '--preserve-credentials',
      `--user=/proc/${ownerPid}/ns/user`,
      `--net=/proc/${namespace.pid}/ns/net`,
    ];
    this.#sockets = new NamespaceSockets(this.enter);
    this.#own = new Set(namespace.processes().map(({ pid }) => pid));
  }

  get sockets(): Sockets {
    return this.#sockets;
  }

  /** Runs a command of this machine's installation on the machine's network, and resolves to its output. */
  run(...argv: string[]): Promise<string> {
    return execute([...this.enter, ...argv]);
  }

  /** What runs there, apart from what makes up the machine itself. */
  processes(): RunningProcess[] {
    return this.namespace
      .processes()
      .filter(({ pid, command }) => !this.#own.has(pid) && pid !== this.#sockets.agentPid && command !== 'cat');
  }

  /** Pulls the cable, or puts it back. Neither end of a connection is told. */
  async setLink(up: boolean): Promise<void> {
    await this.run('ip', 'link', 'set', 'eth0', up ? 'up' : 'down');
  }

  async close(): Promise<void> {
    this.#sockets.close();
    await this.namespace.close();
  }
}
