import { dirname, join } from 'node:path';
import type { Bts, Endpoint, Epc, Modem, Process, RunNode } from '@cellrig/core';
import { hasMethods, type Exception } from './exception.js';
import { outputFile } from './process-output.js';

interface Ctrl {
  getVar(name: string): Promise<string>;
}

interface Daemon {
  readonly process: Process;
  addr(): string;
}

const anything = (): boolean => true;
const modem = hasMethods('imsi', 'activateContext');
const bts = hasMethods('cell', 'setBsc');
const epc = hasMethods('subscriberAdd', 'tunAddr');
const esme = hasMethods('smsSendWaitResp');
const smsc = hasMethods('esmeAdd');
const runNode = hasMethods('runAddr', 'sshUser');
const ctrl = hasMethods('getVar', 'setVar');
const vty = hasMethods('cmd', 'cmds');
const counters = hasMethods('changed', 'expect');
const labelled = (target: object): boolean => hasMethods('label')(target) && !('name' in target);
const consoleClient = (target: object): boolean => (ctrl(target) || vty(target)) && !('connect' in target);
const configured = (target: object): boolean => hasMethods('editConfig')(target) && 'process' in target;
const daemon = (target: object): boolean => configured(target) && hasMethods('addr')(target);
const osmoBts = (target: object): boolean => configured(target) && bts(target);

/** The exceptions for network elements, phones and their consoles. */
export function driverExceptions(): Exception[] {
  const subscribers = new Map<Epc, number>();
  const addSubscriber = async (it: Epc, ...args: Parameters<Epc['subscriberAdd']>): Promise<number> => {
    await it.subscriberAdd(...args);
    const id = subscribers.get(it) ?? 0;
    subscribers.set(it, id + 1);
    return id;
  };

  // prettier-ignore
  return [
    { on: labelled, name: 'name', member: (thing: Modem) => () => thing.label() },
    { on: anything, name: 'mcc_mnc', returnsTuple: true },
    { on: smsc, name: 'addr_port', member: ({ addrPort }: { addrPort: Endpoint }) => [addrPort.addr, addrPort.port], returnsTuple: true },
    { on: anything, name: 'is_registered', isQuestion: true },
    { on: anything, name: 'is_attached', isQuestion: true },
    { on: anything, name: 'bts_is_connected', isQuestion: true },
    { on: anything, name: 'ready_for_pcu', isQuestion: true },

    { on: daemon, name: 'ip_address', member: (it: Daemon) => ({ addr: it.addr() }) },
    { on: configured, name: '_run_dir', member: (it: Daemon) => runDirOf(it) },
    { on: configured, name: 'config_file', member: (it: Daemon) => join(runDirOf(it), `${it.process.name()}.cfg`) },

    { on: bts, name: 'lac', member: (it: Bts) => String(it.cell().lac) },
    { on: bts, name: 'rac', member: (it: Bts) => String(it.cell().rac) },
    { on: bts, name: 'cellid', member: (it: Bts) => String(it.cell().cellId) },
    { on: bts, name: 'bvci', member: (it: Bts) => String(it.cell().bvci) },
    { on: bts, name: 'egprs_enabled', member: (it: Bts) => () => it.cell().gprsMode === 'egprs' },
    { on: osmoBts, name: 'proc_bts', member: (it: Daemon) => it.process },

    { on: modem, name: 'CTX_PROT_IPv4', member: () => 'ip' },
    { on: modem, name: 'CTX_PROT_IPv6', member: () => 'ipv6' },
    { on: modem, name: 'CTX_PROT_IPv46', member: () => 'dual' },
    { on: modem, name: 'info', member: (it: Modem) => (keys?: readonly string[]) => infoLine(it, keys) },
    { on: modem, name: 'connect', signature: { names: ['mccMnc'] } },
    { on: modem, name: 'connect', signature: { names: ['enb'] } },
    { on: modem, name: 'sms_send', signature: { names: ['toMsisdnOrModem'] } },
    { on: modem, name: 'call_dial', signature: { names: ['toMsisdnOrModem'] } },
    { on: modem, name: 'call_wait_incoming', signature: { names: ['callerMsisdnOrModem'] } },
    { on: modem, name: 'call_wait_dialing', signature: { names: ['callerMsisdnOrModem'] } },
    { on: modem, name: 'sms_was_received', signature: { names: ['smsObj'] } },
    { on: esme, name: 'sms_send', returnsTuple: true },

    { on: epc, name: 'subscriber_add', member: (it: Epc) => addSubscriber.bind(undefined, it), signature: { names: ['modem', 'msisdn', 'algoStr'] } },

    { on: runNode, name: 'T_LOCAL', member: () => 'local' },
    { on: runNode, name: 'T_REM_SSH', member: () => 'ssh' },
    { on: runNode, name: 'adb_serial_id', member: (it: RunNode) => () => it.conf.adb_serial_id },
    { on: runNode, name: 'lib_path_malloc_interceptor', member: (it: RunNode) => () => it.conf.lib_path_malloc_interceptor },

    { on: ctrl, raises: 'CtrlInterfaceExn' },
    { on: ctrl, name: 'get_var', signature: { names: ['var'] } },
    { on: ctrl, name: 'get_int_var', signature: { names: ['var'] } },
    { on: ctrl, name: 'set_var', signature: { names: ['var'] } },
    { on: ctrl, name: 'subscriber_list_active', member: (it: Ctrl) => async () => (await it.getVar('subscriber-list-active-v1')).replaceAll('\n', ' ') },
    { on: ctrl, name: 'bts_is_connected', member: (it: Ctrl) => async (btsNum: number) => (await it.getVar(`bts.${btsNum}.oml-connection-state`)) === 'connected' },
    { on: vty, raises: 'VtyInterfaceExn' },
    { on: vty, name: 'cmds', signature: { names: [], options: 'end' } },
    // They connect on first use.
    { on: consoleClient, name: 'connect', member: () => () => undefined, signature: { names: ['timeout'] } },
    { on: counters, name: 'expect', raises: 'RateCountersExn' },
    { on: counters, name: 'verify', raises: 'RateCountersExn' },
  ];
}

function runDirOf({ process }: Daemon): string {
  return dirname(outputFile(process, 'stdout') ?? '');
}

async function infoLine(
  phone: Modem,
  keys = ['Manufacturer', 'Model', 'Revision', 'Serial'] as readonly string[],
): Promise<string> {
  const info = await phone.info();
  return keys.map((key) => `${key}: ${info[key] === undefined ? 'None' : `'${info[key]}'`}`).join(', ');
}
