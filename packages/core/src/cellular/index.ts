// The cellular part of the plugin API.
import './tenv.js';

export { arfcn, type Arfcn } from './bts/arfcn.js';
export { BaseBts } from './bts/base-bts.js';
export type { Bts, BtsController, Cell, Endpoint, Pcu, Transceiver } from './bts/bts.js';
export { bts, type BtsConf } from './bts/class.js';
export type { AirInterface, Enb, RfEmulation, SampleChannel } from './lte/enb.js';
export type { Epc } from './lte/epc.js';
export { enb, epc } from './lte/kinds.js';
export type { Attenuation } from './modem/attenuation.js';
export { BaseModem, type Call } from './modem/base-modem.js';
export { BaseTerminal } from './modem/base-terminal.js';
export { modem, type ModemConf } from './modem/class.js';
export type { CallAudio, CallHolding, Dtmf, HeardAudio, Speech } from './modem/in-call.js';
export type {
  Calling,
  CallState,
  Capabilities,
  ContextProtocol,
  DataPlane,
  LteTerminal,
  Messaging,
  Modem,
  Network,
  Networks,
  PacketData,
  PdpContexts,
  Plmn,
  Subscriber,
  Terminal,
  TerminalWith,
  Ussd,
} from './modem/modem.js';
export { Sms } from './modem/sms.js';
export type { AuthAlgo, Band, ChannelCombination } from './value-types.js';
