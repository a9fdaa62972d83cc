import type { Context, Process, RunNodeConf } from '@cellrig/core';
import { hasMethods, type Exception } from './exception.js';
import { lastLines, outputFile, outputOf } from './process-output.js';
import { Processes } from './processes.js';

const process = hasMethods('launchSync', 'getStdout');

/** The exceptions for programs, and for what tenv does with them. */
export function processExceptions(context: Context, tenv: Exception['on']): Exception[] {
  const processes = new Processes(context);

  // prettier-ignore
  return [
    { on: tenv, name: 'remember_to_stop', member: () => (process: Process, respawn = false) => processes.watch(process, respawn) },
    { on: tenv, name: 'stop_process', member: () => (process: Process) => processes.stop(process) },
    { on: tenv, name: 'stop_processes', member: () => () => processes.stopAll() },
    { on: tenv, name: '_new_process', member: () => processes.create.bind(processes) },
    { on: tenv, name: '_host', member: () => (node?: Partial<RunNodeConf>) => context.host(node) },

    { on: process, name: 'result', member: (it: Process) => Processes.status(it) },
    { on: process, name: '_killed', member: (it: Process) => processes.lastSignal(it) },
    { on: process, name: 'name_str', member: (it: Process) => it.name() },
    { on: process, name: 'poll', member: () => () => undefined },
    { on: process, name: 'is_running', signature: { names: ['pollFirst'] } },
    { on: process, name: 'terminated', member: (it: Process) => () => it.exit() !== undefined, signature: { names: ['pollFirst'] } },
    { on: process, name: 'terminate', member: (it: Process) => () => processes.stop(it) },
    { on: process, name: 'respawn', member: (it: Process) => () => it.launch() },
    { on: process, name: 'launch_sync', member: (it: Process) => (raiseNonsuccess = true) => processes.run(it, raiseNonsuccess) },
    { on: process, name: 'respawn_sync', member: (it: Process) => (raiseNonsuccess = true) => processes.run(it, raiseNonsuccess) },
    { on: process, name: 'wait', member: (it: Process) => (timeout?: number) => it.wait(timeout ?? processes.timeoutOf(it)).then(() => undefined) },
    { on: process, name: 'default_wait_timeout', member: (it: Process) => processes.timeoutOf(it) },
    { on: process, name: 'set_default_wait_timeout', member: (it: Process) => (timeout: number) => processes.setTimeout(it, timeout) },
    { on: process, name: 'kill', member: (it: Process) => (sig?: number) => processes.kill(it, sig) },
    { on: process, name: 'send_signal', member: (it: Process) => (sig?: number) => Processes.signal(it, sig) },
    { on: process, name: 'set_env', member: (it: Process) => (key: string, value: string) => processes.setEnv(it, key, value) },
    { on: process, name: 'get_output', member: (it: Process) => (which: string, sinceMark?: number) => outputOf(it, which, sinceMark) },
    { on: process, name: 'get_output_file', member: (it: Process) => (which: string) => outputFile(it, which) },
    { on: process, name: 'get_output_tail', member: (it: Process) => (which: string, tail?: number, prefix?: string) => lastLines(outputOf(it, which), tail, prefix) },
    { on: process, name: 'get_stdout_tail', member: (it: Process) => (tail?: number, prefix?: string) => lastLines(it.getStdout(), tail, prefix) },
    { on: process, name: 'get_stderr_tail', member: (it: Process) => (tail?: number, prefix?: string) => lastLines(it.getStderr(), tail, prefix) },
    { on: process, name: 'log_stdout_tail', member: (it: Process) => () => context.log.child(it.name()).log(lastLines(it.getStdout())) },
    { on: process, name: 'log_stderr_tail', member: (it: Process) => () => context.log.child(it.name()).log(lastLines(it.getStderr())) },
    { on: process, name: 'get_counter_stdout', member: (it: Process) => (keyword: string) => it.getStdout().split('\n').filter((line) => line.includes(keyword)).length },
  ];
}
