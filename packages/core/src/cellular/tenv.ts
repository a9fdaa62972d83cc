import type { Context } from '../interfaces/context.js';
import { runNode as runNodeClass, type RunNode } from '../interfaces/run-node.js';
import type { LiteralMapping } from '../tree/tree.js';
import type { Arfcn } from './bts/arfcn.js';
import type { Bts } from './bts/bts.js';
import type { Enb } from './lte/enb.js';
import type { Epc } from './lte/epc.js';
import { epc as epcKind } from './lte/kinds.js';
import { hasCapability, lackOf } from './modem/capabilities.js';
import { modem as modemClass } from './modem/class.js';
import type { Capabilities, Modem, Terminal, TerminalWith } from './modem/modem.js';
import { Sms } from './modem/sms.js';

declare module '@cellrig/core' {
  interface Factories {
    arfcn(specifics?: LiteralMapping): Promise<Arfcn>;
    bts(specifics?: LiteralMapping): Promise<Bts>;
    modem(specifics?: LiteralMapping): Promise<Modem>;
    modems(count: number, specifics?: LiteralMapping): Promise<Modem[]>;
    /** The next modem, typed by what the test needs of it. Rejects with `unsupported` if its driver lacks that. */
    modemWith<Name extends keyof Capabilities>(
      capabilities: readonly Name[],
      specifics?: LiteralMapping,
    ): Promise<TerminalWith<Name>>;
    modemCan<Name extends keyof Capabilities>(modem: Terminal, capability: Name): modem is TerminalWith<Name>;
    enb(specifics?: LiteralMapping): Promise<Enb>;
    /** The core network that `config.epc.type` names, on the given run node or the next reserved one. */
    epc(runNode?: RunNode): Promise<Epc>;
    /** A message whose text is unique in the test, for senders other than modems. */
    sms(srcMsisdn?: string, dstMsisdn?: string, ...tokens: string[]): Sms;
    msisdn(): Promise<string>;
    lac(): Promise<string>;
    rac(): Promise<string>;
    cellid(): Promise<string>;
    bvci(): Promise<string>;
  }
}

/** The methods above that no resource class or counter brings by itself. */
export const methods = {
  modems(context: Context, count: number, specifics?: LiteralMapping): Promise<Modem[]> {
    return Promise.all(Array.from({ length: count }, () => context.take(modemClass, specifics)));
  },

  async modemWith(
    context: Context,
    capabilities: readonly (keyof Capabilities)[],
    specifics?: LiteralMapping,
  ): Promise<TerminalWith<keyof Capabilities>> {
    const modem = await context.take(modemClass, specifics);
    const missing = [capabilities].flat().find((name) => !hasCapability(modem, name));
    if (missing !== undefined) throw lackOf(modem, missing);
    return modem as Terminal as TerminalWith<keyof Capabilities>;
  },

  modemCan(_context: Context, modem: Terminal, capability: keyof Capabilities): boolean {
    return hasCapability(modem, capability);
  },

  async epc(context: Context, runNode?: RunNode): Promise<Epc> {
    const { conf } = runNode ?? (await context.take(runNodeClass));
    return context.create(epcKind, { run_node: conf });
  },

  sms(context: Context, srcMsisdn?: string, dstMsisdn?: string, ...tokens: string[]): Sms {
    return Sms.unique(context, srcMsisdn, dstMsisdn, ...tokens);
  },
};
