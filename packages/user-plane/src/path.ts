import { CellrigError, codeOf, messageOf, type Context, type Process, type RunNodeConf } from '@cellrig/core';

/** A base station's way to its core network. */
export interface Backhaul {
  /** The address that the base station sends GTP-U from. */
  readonly addr: string;
  readonly runNode: RunNodeConf | undefined;
  readonly coreNode: RunNodeConf;
  /** The core's end of the UEs' tunnel. */
  readonly tunAddr: string;
}

export interface Terminal {
  readonly label: string;
  readonly netns: string;
  readonly runNode: RunNodeConf | undefined;
  /** The `addr` of the base station that it was switched on under. */
  readonly stationAddr: string;
}

const backhaulsOf = (context: Context): Map<string, Backhaul> =>
  context.shared('user-plane: backhauls', () => new Map<string, Backhaul>());

const terminalsOf = (context: Context): Map<string, Terminal> =>
  context.shared('user-plane: terminals', () => new Map<string, Terminal>());

/** For a base station's driver to call when it starts. */
export function noteBackhaul(context: Context, backhaul: Backhaul): void {
  backhaulsOf(context).set(backhaul.addr, backhaul);
}

/** For a UE's driver to call when it is switched on. */
export function noteTerminal(context: Context, terminal: Terminal): void {
  terminalsOf(context).set(terminal.netns, terminal);
}

/**
 * Sends a few marked pings from a UE's namespace to the core, and says at which hop they stop: the verdict, then a
 * line per hop. Undefined where no drivers have noted that namespace's path. `source` picks one of a UE's addresses.
 */
async function explainSilence(context: Context, netns: string, source?: string): Promise<string | undefined> {
  const terminal = terminalsOf(context).get(netns);
  const served = terminal && backhaulsOf(context).get(terminal.stationAddr);
  if (!terminal || !served || context.signal.aborted) return undefined;
  // A handover may have taken the UE to any base station of that core.
  const stations = [...backhaulsOf(context).values()].filter(({ tunAddr }) => tunAddr === served.tunAddr);
  const { trace } = await import('./trace.js');
  // When a path fails under a hundred UEs, they take turns: each trace starts several captures.
  const turns = context.shared('user-plane: turns', () => ({ last: Promise.resolve('') }));
  return (turns.last = turns.last
    .then(() => trace(context, { terminal, served, stations, source }))
    .catch((error: unknown) => `the packets of ${terminal.label} could not be traced: ${messageOf(error)}`));
}

/** The same error, led by where the packets of a namespace stop. */
export async function withHops(context: Context, netns: string, error: unknown, source?: string): Promise<unknown> {
  const hops = await explainSilence(context, netns, source);
  if (hops === undefined) return error;
  const code = codeOf(error) === 'process-failed' ? 'process-failed' : 'device';
  return new CellrigError(code, `${hops}\n${messageOf(error)}`, { cause: error });
}

/** For `Modem.runNetnsWait`: when the command is a ping that got no reply, its failure says where the packets stop. */
export async function explainingPing(
  context: Context,
  netns: string,
  argv: readonly string[],
  running: Promise<Process>,
): Promise<Process> {
  try {
    return await running;
  } catch (error) {
    const silent = /, 0 (packets )?received|Network is unreachable/.test(messageOf(error));
    if (!silent || !/(^|\/)ping$/.test(argv[0] ?? '')) throw error;
    throw await withHops(context, netns, error, argv.includes('-I') ? argv[argv.indexOf('-I') + 1] : undefined);
  }
}
