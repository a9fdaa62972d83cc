import { spawn, type ChildProcess } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { withDeadline } from '../context/deadline.js';

/** Reading /proc can block on a process that is stuck in the kernel. */
const PATIENCE_SECONDS = 5;

// Reads marks until its pipe closes, which the kernel does however we end. Then it kills each process that has one of
// them in its environment, or has the lease as its descriptor 8, open for writing. Both come only by inheritance.
// It looks again after each find, since a stray may have forked meanwhile, and prints what it has killed.
// It holds the lease itself as descriptor 3, so the equipment is not handed on before it is done.
const REAP = `
trap '' HUP INT QUIT TERM PIPE
while read -r mark; do set -- "$@" -e "$mark="; done
[ $# -gt 0 ] || exit
for round in 1 2 3 4 5 6 7 8 9 10; do
  found=$(grep -lsF "$@" /proc/[0-9]*/environ)
  if [ -p /proc/$$/fd/3 ]; then for dir in /proc/[0-9]*; do
    [ $dir/fd/8 -ef /proc/$$/fd/3 ] && grep -qs '^flags:.*2$' $dir/fdinfo/8 && found="$found $dir/environ"
  done; fi
  [ -n "$found" ] || break
  for file in $found; do
    dir=\${file%/environ}
    read -r stat < $dir/stat && kill -9 \${dir#/proc/} && printf '%s\\n' "$stat"
  done
done`;

/** Ends the processes of one test that have left their process groups, at its end or after our `kill -9`. */
export class Reaper {
  readonly #groups = new Set<number>();
  readonly #marks = new Set<string>();
  #shell: { readonly child: ChildProcess; readonly report: Promise<string> } | undefined;
  #done = false;

  constructor(private readonly keepAliveFd?: number) {}

  /** To be called before anything with this mark can stray. */
  watch(mark: string): void {
    if (this.#done || this.#marks.has(mark)) return;
    this.#marks.add(mark);
    this.#shell ??= this.#start();
    this.#shell.child.stdin?.write(`${mark}\n`);
  }

  /** The members of this process group are no strays, though they may still be dying when the reaper looks. */
  expect(group: number | undefined): void {
    if (group !== undefined) this.#groups.add(group);
  }

  /** Resolves to those that it has killed, each as `sleep (pid 4711)`. */
  async reap(): Promise<string[]> {
    this.#done = true;
    if (!this.#shell) return [];
    this.#shell.child.stdin?.end();
    const report = await withDeadline(this.#shell.report, PATIENCE_SECONDS, () => '');
    const killed = [...report.matchAll(/^(\d+) \((.*)\) \S \d+ (\d+) /gm)];
    const strays = killed.filter(([, , , group]) => !this.#groups.has(Number(group)));
    return [...new Set(strays.map(([, pid = '', name = '']) => `${name} (pid ${pid})`))];
  }

  #start(): { child: ChildProcess; report: Promise<string> } {
    const child = spawn('/bin/sh', ['-c', REAP, 'cellrig-reaper'], {
      detached: true,
      env: { ...process.env, PATH: `${process.env.PATH ?? ''}:/usr/bin:/bin`, LC_ALL: 'C' },
      stdio: ['pipe', 'pipe', 'ignore', this.keepAliveFd ?? 'ignore'],
    });
    // Where no process can be started, the test's own programs tell of it.
    child.on('error', () => undefined).stdin?.on('error', () => undefined);
    return { child, report: child.stdout ? text(child.stdout).catch(() => '') : Promise.resolve('') };
  }
}
