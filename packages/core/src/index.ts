// The plugin API. Whatever is exported here keeps working in every later release.
export { z } from 'zod';
export { CellrigError, codeOf, messageOf, type ErrorCode } from './errors.js';
export type { Bts, BtsController, Cell, Endpoint, Pcu, Transceiver } from './interfaces/bts.js';
export type { Capture, Context, Kpi, Kpis, WaitOptions } from './interfaces/context.js';
export type { DemoLab, DemoRequest } from './interfaces/demo-lab.js';
export type { DoctorCheck, Examination, Finding } from './interfaces/doctor.js';
export type { AirInterface, Enb, RfEmulation, SampleChannel } from './interfaces/enb.js';
export type { Epc } from './interfaces/epc.js';
export type { Factories } from './interfaces/factories.js';
export type { Child, Command, Exit, Host } from './interfaces/host.js';
export type { Logger, LogLevel } from './interfaces/logger.js';
export type { CallState, ContextProtocol, Modem, Plmn, Subscriber } from './interfaces/modem.js';
export type { PowerSupply } from './interfaces/power-supply.js';
export type { Process, Program, Stream } from './interfaces/process.js';
export type { TestJob, TestRuntime } from './interfaces/test-runtime.js';
export type { Sysroot, Trial } from './interfaces/trial.js';
export {
  defineConfig,
  defineDriver,
  defineKind,
  definePlugin,
  defineResourceClass,
  defineStateStore,
  type ArchiveDefinition,
  type ConfigSection,
  type ConfOf,
  type Driver,
  type DriverKind,
  type Plugin,
  type ResourceClass,
} from './plugin/definitions.js';
export { arfcn, ipAddress, type Arfcn, type IpAddress } from './resources/addresses.js';
export { BaseBts } from './resources/base-bts.js';
export { BaseModem, type Call } from './resources/base-modem.js';
export { bts, type BtsConf } from './resources/bts.js';
export { enb, epc } from './resources/lte.js';
export { modem, type ModemConf } from './resources/modem.js';
export { powerSupply } from './resources/power-supply.js';
export { host, RunNode, runNode, runNodeSchema, type RunNodeConf } from './resources/run-node.js';
export { Sms } from './resources/sms.js';
export { types, type AuthAlgo, type Band, type ChannelCombination } from './schema/value-types.js';
export * from './state/public.js';
export type { Data, DataMapping, Literal, LiteralMapping } from './tree/tree.js';
