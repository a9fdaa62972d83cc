import type { Client } from 'ssh2';
import { Session } from './session.js';
import { launchLine, script } from './shell.js';

/** In the environment of all that a connection starts. It betrays a child that has left its process group. */
const MARK = 'CELLRIG_CONNECTION';

// An SSH server signals nobody when a session without a terminal ends, and notices a dead link only after hours.
// This script does both. dash has no `read -t`, so a clock ticks into the same pipe as the orders.
const SCRIPT = `
trap '' HUP PIPE
scratch=$(mktemp -d "\${TMPDIR:-/tmp}/cellrig.XXXXXX") || exit
echo "$scratch"
exec 3<&0 2>/dev/null

signal_all() {
  reached=false
  for group in $groups; do kill -$1 -$group && reached=true; done
  $reached
}

{
  { while read -r order; do echo "$order"; done; echo end; } <&3 &
  while sleep 1 && echo tick; do :; done
} | {
  groups= silence=0
  while read -r order group signal; do
    case $order in
      tick) silence=$((silence + 1)); [ $silence -le $1 ] || break; continue ;;
      end) break ;;
      watch) groups="$groups $group"; echo "$group" ;;
      signal) kill -$signal -$group ;;
      forget) kill -KILL -$group; groups=$(for other in $groups; do [ $other = $group ] || echo $other; done) ;;
    esac
    silence=0
  done

  signal_all TERM
  # A dead run's equipment is handed on after a second. Where sleep takes no fractions, there is no grace.
  signal_all 0 && sleep 0.3
  signal_all KILL
  # BusyBox's grep stops at the first NUL.
  mark=${MARK}=$scratch environments='/proc/[0-9]*/environ'
  kill -KILL $({ grep -lF "$mark" $environments; busybox strings -f $environments | grep -F "$mark"; } | cut -d/ -f3)
  rm -rf "$scratch"
  kill -KILL 0
}
`;

/** A shell on the host that ends a connection's programs when the connection closes or falls silent. */
export class Watchdog {
  #lastAnswer: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly session: Session,
    readonly pid: number,
    /** A directory that lasts as long as the connection. */
    readonly scratch: string,
  ) {
    const heartbeat = setInterval(() => this.#order('beat'), 500).unref();
    void session.closed.then(() => clearInterval(heartbeat));
  }

  static async start(client: Client, silenceLimit: number): Promise<Watchdog> {
    const session = await Session.open(client);
    const pid = await session.group();
    await session.launch(launchLine(script(SCRIPT, `${Math.ceil(silenceLimit)}`)));
    const scratch = await session.readLine();
    if (!scratch) throw new Error(`it has no temporary directory: ${String(session.stderr.read() ?? '').trim()}`);
    return new Watchdog(session, pid, scratch);
  }

  get ended(): Promise<unknown> {
    return this.session.closed;
  }

  get env(): Record<string, string> {
    return { [MARK]: this.scratch };
  }

  /** Resolves once the group is sure to end with the connection. */
  async watch(group: number): Promise<void> {
    this.#order(`watch ${group}`);
    const answer = this.#lastAnswer.then(() => this.session.readLine());
    this.#lastAnswer = answer;
    if ((await answer) === undefined) throw new Error('the watchdog has ended');
  }

  signal(group: number, signal: NodeJS.Signals): void {
    this.#order(`signal ${group} ${signal.replace(/^SIG/, '')}`);
  }

  /** For a group whose leader has ended: kills what it left behind. */
  forget(group: number): void {
    this.#order(`forget ${group}`);
  }

  /** Resolves when nothing of the connection is left on the host. */
  async dismiss(): Promise<void> {
    this.session.channel.end();
    await this.ended;
  }

  #order(line: string): void {
    if (this.session.channel.writable) this.session.channel.write(`${line}\n`);
  }
}
