import { CellrigError } from '../../base/errors.js';
import { BaseModem } from './base-modem.js';
import type { Capabilities, Modem, Terminal } from './modem.js';

interface Capability {
  readonly methods: readonly (keyof Modem)[];
  /** A driver has the capability if it has one of these of its own. The second is BaseModem's hook for the first. */
  readonly signs: readonly string[];
}

const OF_MODEM: Readonly<Record<string, Capability>> = {
  messaging: { methods: ['smsSend', 'smsSendText', 'smsWasReceived'], signs: ['smsSendText', 'submitSms'] },
  ussd: { methods: ['ussdSend'], signs: ['ussdSend'] },
  calling: {
    methods: [
      ...(['callDial', 'callWaitIncoming', 'callWaitDialing', 'callAnswer', 'callHangup'] as const),
      ...(['callIdList', 'callState', 'callIsActive', 'emergencyNumbers'] as const),
    ],
    signs: ['callDial', 'dial'],
  },
  pdpContexts: {
    methods: ['attach', 'detach', 'isAttached', 'activateContext', 'deactivateContext', 'setupContextDataPlane'],
    signs: ['activateContext'],
  },
  dataPlane: { methods: ['getAssignedAddr', 'netns', 'runNode', 'runNetnsWait'], signs: ['netns'] },
  lte: { methods: ['isRrcConnected', 'getCounter', 'verifyMetric'], signs: ['isRrcConnected'] },
};

const refusals = new WeakSet();

export function hasCapability(terminal: Terminal, name: keyof Capabilities): boolean {
  const isOwn = (method: string): boolean => {
    const found: unknown = Reflect.get(terminal, method);
    return typeof found === 'function' && found !== Reflect.get(BaseModem.prototype, method) && !refusals.has(found);
  };
  return OF_MODEM[name]?.signs.some(isOwn) ?? terminal.capabilities?.().includes(name) ?? false;
}

export function lackOf(terminal: Terminal, capability: string): CellrigError {
  return new CellrigError('unsupported', `${terminal.label()} does not have the capability "${capability}"`);
}

/** Gives a terminal each method of `Modem` that it lacks, as a refusal. */
export function asModem(terminal: Terminal): Modem {
  for (const [capability, { methods }] of Object.entries(OF_MODEM)) {
    const refuse = (): never => {
      throw lackOf(terminal, capability);
    };
    refusals.add(refuse);
    for (const method of methods) if (!(method in terminal)) Reflect.set(terminal, method, refuse);
  }
  if (!('numCarriers' in terminal)) Reflect.set(terminal, 'numCarriers', 1);
  return terminal as Modem;
}
