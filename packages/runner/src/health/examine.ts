import { messageOf, type Context, type Driver, type Finding, type RunNodeConf, type Trial } from '@cellrig/core';
import { openContext, type ContextOptions } from '../context/test-context.js';
import type { StrayErrors } from '../run/stray-errors.js';

const CHECK_SECONDS = 60;

/** An entry of resources.conf, with the settings that its driver would get. */
export interface Patient {
  readonly className: string;
  readonly label: string;
  readonly driver: Driver | undefined;
  readonly conf: unknown;
}

export interface Surroundings extends Pick<ContextOptions, 'lab' | 'log' | 'dir'> {
  readonly signal?: AbortSignal;
  readonly strays?: StrayErrors;
}

/** What the driver's health check finds. A check that cannot be loaded, or that wants the trial, gives only a warning. */
export async function examineHealth(patient: Patient, surroundings: Surroundings): Promise<readonly Finding[]> {
  const { className, label, driver, conf } = patient;
  if (!driver?.health) return [];
  const subject = `${className} ${label}: health`;
  try {
    const { default: check } = await driver.health();
    return await withoutTrial(subject, surroundings, (context) => check(context, conf as never));
  } catch (error) {
    return [{ subject, status: 'warning', detail: messageOf(error), remedy: "Tell the driver's author" }];
  }
}

/** The run node that an entry is, or that it names under `run_node`. */
export function runNodeOf({ className, conf }: Patient): Partial<RunNodeConf> | undefined {
  return className === 'run_node' ? (conf as RunNodeConf) : (conf as { run_node?: Partial<RunNodeConf> }).run_node;
}

export async function examineLogin(context: Context, name: string, node: Partial<RunNodeConf>): Promise<Finding> {
  const { run_type: type, run_addr, ssh_user: user, ssh_addr: addr = run_addr ?? 'ADDRESS', ssh_port: port } = node;
  const subject = `${name}: ${type === 'ssh' ? 'SSH' : type} login`;
  try {
    const uname = await context.run({ name: 'uname', argv: ['uname', '-sm'], host: await context.host(node) });
    return { subject, status: 'ok', detail: uname.getStdout().trim() };
  } catch (error) {
    const command = `ssh ${port === undefined ? '' : `-p ${port} `}${user === undefined ? '' : `${user}@`}${addr} true`;
    const remedy = type === 'ssh' ? `Make this work without a question: ${command}` : 'Correct the run node';
    return { subject, status: 'failure', detail: messageOf(error), remedy };
  }
}

/** Runs a check in a context of its own. Its error is a failure, but this rejects if it has reached for the trial. */
export async function withoutTrial(
  subject: string,
  { signal, strays, ...options }: Surroundings,
  check: (context: Context) => Promise<readonly Finding[]>,
): Promise<readonly Finding[]> {
  const misuse = new AbortController();
  const refuse = (): never => {
    misuse.abort(new Error('a health check cannot use the trial, so this one does not count'));
    throw misuse.signal.reason;
  };
  const trial: Trial = {
    get dir() {
      return refuse();
    },
    has: refuse,
    sysroot: refuse,
  };
  const context = openContext({ ...options, trial });
  const stop = (): void => context.abandon(signal?.reason);
  signal?.addEventListener('abort', stop);
  const work = async (): Promise<readonly Finding[]> => {
    try {
      signal?.throwIfAborted();
      return await context.until('the health check', check(context), { timeout: CHECK_SECONDS, realTime: true });
    } catch (error) {
      return [{ subject, status: 'failure', detail: messageOf(error) }];
    } finally {
      await context.close();
      signal?.removeEventListener('abort', stop);
    }
  };
  const onLate = (error: unknown): void => context.log.dbg(`after its end, ${subject} threw: ${messageOf(error)}`);
  const findings = await (strays ? strays.within(context, onLate, work) : work());
  misuse.signal.throwIfAborted();
  return findings;
}
