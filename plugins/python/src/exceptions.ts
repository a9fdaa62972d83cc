import { basename, dirname } from 'node:path';
import type { LiteralMapping, Modem, Process, TestJob } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';
import { camelCase } from './names.js';
import { refuseOverlay } from './overlay.js';
import { lastLines, outputOf, Processes } from './processes.js';
import type { Signature } from './signature.js';

/** A place where osmo-gsm-tester's API is not cellrig's in snake case. */
export interface Exception {
  /** The objects that it concerns. */
  readonly on: (target: object) => boolean;
  /** As Python spells it. Without a name, it concerns all methods. */
  readonly name?: string;
  /** The attribute's value, or the function that serves as the method. */
  readonly member?: (target: never) => unknown;
  /** The parameters, where the method's source does not show them. */
  readonly signature?: Signature;
  readonly returnsTuple?: boolean;
  /** The class of its errors, in osmo_gsm_tester/_bridge/errors.py. */
  readonly raises?: string;
}

const hasMethods =
  (...names: string[]) =>
  (target: object): boolean =>
    names.every((name) => typeof Reflect.get(target, name) === 'function');

const anything = (): boolean => true;
const modem = hasMethods('imsi', 'activateContext');
const process = hasMethods('launchSync', 'getStdout');
const ctrl = hasMethods('getVar', 'setVar');
const vty = hasMethods('cmd', 'cmds');
const counters = hasMethods('changed', 'expect');
const labelled = (target: object): boolean => hasMethods('label')(target) && !('name' in target);
const consoleClient = (target: object): boolean => (ctrl(target) || vty(target)) && !('connect' in target);

/** The whole table. Everything else maps by its name alone, and so does every driver that a vendor adds. */
export function exceptionsFor({ tenv: testEnv, file, context }: TestJob): Exception[] {
  const tenv = (target: object): boolean => target === testEnv;
  const processes = new Processes(context);
  const take = (env: object, resourceClassStr: string, specifics?: LiteralMapping): unknown =>
    (Reflect.get(env, camelCase(resourceClassStr)) as (specifics?: LiteralMapping) => unknown).call(env, specifics);
  const suiteDir = (env: TestEnv): string => dirname(env.test().getRunDir());

  // prettier-ignore
  return [
    { on: tenv, name: 'set_overlay_template_dir', member: () => refuseOverlay },
    { on: tenv, name: 'get_reserved_resource', member: (env: object) => (resourceClassStr: string, specifics?: LiteralMapping) => take(env, resourceClassStr, specifics) },
    { on: tenv, name: 'remember_to_stop', member: () => (process: Process, respawn = false) => processes.watch(process, respawn) },
    { on: tenv, name: 'stop_process', member: () => (process: Process) => processes.stop(process) },
    { on: tenv, name: 'stop_processes', member: () => () => processes.stopAll() },
    { on: tenv, name: '_new_process', member: () => processes.create.bind(processes) },
    { on: tenv, name: '_suite', member: (env: TestEnv) => ({ name: basename(dirname(file)), runDir: suiteDir(env), trial: context.trial }) },
    { on: tenv, name: 'rate_counters', signature: { names: ['instanceNames', 'counterNames', 'instances', 'kinds', 'initVal', 'fromCtrl'] } },

    { on: labelled, name: 'name', member: (thing: Modem) => () => thing.label() },
    { on: anything, name: 'mcc_mnc', returnsTuple: true },

    { on: modem, name: 'CTX_PROT_IPv4', member: () => 'ip' },
    { on: modem, name: 'CTX_PROT_IPv6', member: () => 'ipv6' },
    { on: modem, name: 'CTX_PROT_IPv46', member: () => 'dual' },
    { on: modem, name: 'connect', signature: { names: ['mccMnc'] } },
    { on: modem, name: 'connect', signature: { names: ['enb'] } },
    { on: modem, name: 'sms_send', signature: { names: ['toMsisdnOrModem'] } },
    { on: modem, name: 'call_dial', signature: { names: ['toMsisdnOrModem'] } },
    { on: modem, name: 'call_wait_incoming', signature: { names: ['callerMsisdnOrModem'] } },
    { on: modem, name: 'call_wait_dialing', signature: { names: ['callerMsisdnOrModem'] } },
    { on: modem, name: 'sms_was_received', signature: { names: ['smsObj'] } },

    { on: ctrl, raises: 'CtrlInterfaceExn' },
    { on: ctrl, name: 'get_var', signature: { names: ['var'] } },
    { on: ctrl, name: 'get_int_var', signature: { names: ['var'] } },
    { on: ctrl, name: 'set_var', signature: { names: ['var'] } },
    { on: vty, raises: 'VtyInterfaceExn' },
    { on: vty, name: 'cmds', signature: { names: [], options: 'end' } },
    // They connect on first use.
    { on: consoleClient, name: 'connect', member: () => () => undefined, signature: { names: ['timeout'] } },
    { on: counters, name: 'expect', raises: 'RateCountersExn' },
    { on: counters, name: 'verify', raises: 'RateCountersExn' },

    { on: process, name: 'result', member: (it: Process) => Processes.status(it) },
    { on: process, name: 'poll', member: () => () => undefined },
    { on: process, name: 'terminated', member: (it: Process) => () => it.exit() !== undefined },
    { on: process, name: 'terminate', member: (it: Process) => () => processes.stop(it) },
    { on: process, name: 'respawn', member: (it: Process) => () => it.launch() },
    { on: process, name: 'launch_sync', member: (it: Process) => (raiseNonsuccess = true) => it.launchSync(raiseNonsuccess).then(() => Processes.status(it)) },
    { on: process, name: 'kill', member: (it: Process) => (sig?: number) => Processes.signal(it, sig) },
    { on: process, name: 'send_signal', member: (it: Process) => (sig?: number) => Processes.signal(it, sig) },
    { on: process, name: 'set_env', member: (it: Process) => (key: string, value: string) => processes.setEnv(it, key, value) },
    { on: process, name: 'get_output', member: (it: Process) => (which: string, sinceMark?: number) => outputOf(it, which, sinceMark) },
    { on: process, name: 'get_output_tail', member: (it: Process) => (which: string, tail?: number, prefix?: string) => lastLines(outputOf(it, which), tail, prefix) },
    { on: process, name: 'get_stdout_tail', member: (it: Process) => (tail?: number, prefix?: string) => lastLines(it.getStdout(), tail, prefix) },
    { on: process, name: 'get_stderr_tail', member: (it: Process) => (tail?: number, prefix?: string) => lastLines(it.getStderr(), tail, prefix) },
    { on: process, name: 'log_stdout_tail', member: (it: Process) => () => context.log.child(it.name()).log(lastLines(it.getStdout())) },
    { on: process, name: 'log_stderr_tail', member: (it: Process) => () => context.log.child(it.name()).log(lastLines(it.getStderr())) },
    { on: process, name: 'get_counter_stdout', member: (it: Process) => (keyword: string) => it.getStdout().split('\n').filter((line) => line.includes(keyword)).length },
  ];
}
