import type { Client } from 'ssh2';
import { Session } from './session.js';
import { launchLine, script } from './shell.js';

/** In the environment of all that a connection starts. It betrays a child that has left its process group. */
const MARK = 'CELLRIG_CONNECTION';
/** The same for one program and its children. */
const PROGRAM_MARK = 'CELLRIG_PROGRAM';

// Dropbear leaves every session in the process group of its own connection, and without setsid nothing can leave that.
// A program's "group" is then those who carry its mark, and their descendants.
const GROUPS = `
leads=false
kill -0 -$$ && leads=true

marked() {
  # BusyBox's grep stops at the first NUL.
  { grep -lF "$1" /proc/[0-9]*/environ; busybox strings -f /proc/[0-9]*/environ | grep -F "$1"; } | cut -d/ -f3
}

family() {
  found=' ' grew=true
  for pid; do case $found in *" $pid "*) ;; *) found="$found$pid " ;; esac; done
  while $grew; do
    grew=false
    for file in /proc/[0-9]*/stat; do
      read -r stat < "$file" || continue
      pid=\${stat%% *}
      set -- \${stat##*') '}
      case $found in *" $pid "*) ;; *" $2 "*) found="$found$pid " grew=true ;; esac
    done
  done
  echo $found
}

# The id of a leader that has ended may be another's by now, so $3 names it only while it runs.
signal_group() {
  if $leads; then kill -$1 -$2; else kill -$1 $(family $3 $(marked "${PROGRAM_MARK}=$scratch/$2/")); fi
}

signal_all() {
  if $leads; then targets=$(for group in $groups; do echo " -$group"; done)
  else targets=$(family $groups $(marked "${MARK}=$scratch")); fi
  reached=false
  for target in $targets; do kill -$1 $target && reached=true; done
  $reached
}
`;

// An SSH server signals nobody when a session without a terminal ends, and notices a dead link only after hours.
// This script does both. dash has no `read -t`, so a clock ticks into the same pipe as the orders.
const SCRIPT = `
trap '' HUP PIPE
scratch=$(mktemp -d "\${TMPDIR:-/tmp}/cellrig.XXXXXX") || exit
echo "$scratch"
exec 3<&0 2>/dev/null
${GROUPS}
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
      signal) signal_group $signal $group $group ;;
      forget) signal_group KILL $group; groups=$(for other in $groups; do [ $other = $group ] || echo $other; done) ;;
    esac
    silence=0
  done

  signal_all TERM
  # A dead run's equipment is handed on after a second. Where sleep takes no fractions, there is no grace.
  signal_all 0 && sleep 0.3
  signal_all KILL
  kill -KILL $(marked "${MARK}=$scratch")
  rm -rf "$scratch"
  $leads && kill -KILL 0
  read -r self rest < /proc/self/stat
  for pid in $(family $$); do [ $pid = $self ] || kill -KILL $pid; done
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

  envOf(group: number): Record<string, string> {
    return { [MARK]: this.scratch, [PROGRAM_MARK]: `${this.scratch}/${group}/` };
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
