import { text } from 'node:stream/consumers';
import { after } from '../../context/deadline.js';
import { spawnGuarded, type Guarded } from '../../process/guarded.js';

const PATIENCE_SECONDS = 60;
/** Enough for a running test to go first, and not so much that a busy machine starves it. */
const NICENESS = 5;

/** One tshark. It loads its dissectors, which is most of its work, while it waits for its capture. */
export class Tshark {
  readonly #program: Guarded;
  readonly #output: Promise<string>;

  constructor(args: readonly string[], { besideTests = false } = {}) {
    const nice = besideTests ? ['nice', '-n', String(NICENESS)] : [];
    // What Node calls a pipe is a socket, and tshark reads none.
    const argv = ['sh', '-c', 'cat | "$@"', 'sh', ...nice, 'tshark', '-n', '-r', '-', ...args];
    this.#program = spawnGuarded({ argv }, { stdio: ['pipe', 'pipe', 'ignore'] });
    const { stdin, stdout } = this.#program.child;
    stdin?.on('error', () => undefined);
    this.#output = stdout ? text(stdout).catch(() => '') : Promise.resolve('');
  }

  /** Resolves to its output, or to undefined if it fails or is not installed. */
  async read(capture: Buffer): Promise<string | undefined> {
    const cancel = after(PATIENCE_SECONDS, () => this.kill());
    this.#program.child.stdin?.end(capture);
    const [output, { code }] = await Promise.all([this.#output, this.#program.exited]).finally(cancel);
    return code === 0 ? output : undefined;
  }

  kill(): void {
    this.#program.kill('SIGKILL');
  }
}
