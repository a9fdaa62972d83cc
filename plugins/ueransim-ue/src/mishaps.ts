import { takeRejection } from '@cellrig/5g';
import { CellrigError, type Context, type Subscriber } from '@cellrig/core';
import type { UeransimProgram } from '@cellrig/ueransim';
import { nodeName } from './config.js';
import type { UeLog } from './log.js';

/** The core's log may be read later than the UE's. */
const CAUSE_SECONDS = 2;
const MOST_RETRIES = 5;

interface Ue {
  readonly context: Context;
  readonly sim: Subscriber;
  readonly log: UeLog;
  readonly program: UeransimProgram;
}

const causeFromCore = ({ context, sim }: Ue): Promise<string | undefined> =>
  context
    .wait(`the core says why it refused ${sim.label()}`, () => takeRejection(context, sim.imsi()), {
      timeout: CAUSE_SECONDS,
    })
    .catch(() => undefined);

/** nr-ue prints a question mark for a cause that is newer than it is. */
async function nameTheCause(ue: Ue): Promise<void> {
  const cause = (await causeFromCore(ue)) ?? "for a cause that UERANSIM cannot name: see the report's ladder";
  ue.log.refusal ??= `Registration Reject, ${cause}`;
}

/** nr-ue aborts on a Registration Reject that lists the rejected slices. To the test that is a refusal like any. */
async function explainAbort(ue: Ue): Promise<void> {
  const { process } = ue.program;
  const [cause] = await Promise.all([causeFromCore(ue), process.wait()]);
  if (cause === undefined) {
    const message = [`${process.name()} aborted on a NAS message that it cannot decode`, ...process.lastLines()];
    throw new CellrigError('process-died', message.join('\n  '));
  }
  ue.log.refusal ??= `Registration Reject, ${cause}. nr-ue cannot decode that message, and has ended`;
}

/** Before 3.2.7 all UEs of a host name their tunnels from one series, and two can pick the same name. */
async function tryAnotherName({ context, sim, program }: Ue): Promise<void> {
  context.log.log(`${sim.label()}: another UE has taken its tunnel's name, so it registers again`);
  await program.command(nodeName(sim), 'deregister normal');
}

function remedyFor(message: string, log: UeLog): ((ue: Ue) => Promise<void>) | undefined {
  if (message.endsWith('Registration failed [?]')) return nameTheCause;
  if (/^\s*what\(\): +Bad constructed NAS message/.test(message)) return explainAbort;
  if (/^TUN allocation failure.*TUNSETIFF.*busy/.test(message) && log.retries++ < MOST_RETRIES) return tryAnotherName;
  return undefined;
}

/** Works around the flaws of UERANSIM's releases. Returns whether the line tells of one. */
export function mendMishap(message: string, ue: Ue): boolean {
  const remedy = remedyFor(message, ue.log);
  remedy?.(ue).catch((error: unknown) => ue.context.fail(error));
  return remedy !== undefined;
}
