// The plugin API. Whatever is exported here keeps working in every later release.
export { z } from 'zod';
export { CellrigError, codeOf, messageOf, type ErrorCode } from './base/errors.js';
export type { Bts, BtsController, Cell, Endpoint, Pcu, Transceiver } from './cellular/bts/bts.js';
export type { Capture, Context, Kpi, Kpis, WaitOptions } from './interfaces/context.js';
export type { DemoLab, DemoRequest } from './interfaces/demo-lab.js';
export type { DoctorCheck, Examination, Finding } from './interfaces/doctor.js';
export type { AirInterface, Enb, RfEmulation, SampleChannel } from './cellular/lte/enb.js';
export type { Epc } from './cellular/lte/epc.js';
export type { Factories } from './interfaces/factories.js';
export type { Child, Command, Exit, Host } from './interfaces/host.js';
export type { Logger, LogLevel } from './base/logger.js';
export type { CallState, ContextProtocol, Modem, Plmn, Subscriber } from './cellular/modem/modem.js';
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
} from './interfaces/definitions.js';
export { arfcn, ipAddress, type Arfcn, type IpAddress } from './resources/addresses.js';
export { BaseBts } from './cellular/bts/base-bts.js';
export { BaseModem, type Call } from './cellular/modem/base-modem.js';
export { bts, type BtsConf } from './cellular/bts/class.js';
export { enb, epc } from './cellular/lte/kinds.js';
export { modem, type ModemConf } from './cellular/modem/class.js';
export { powerSupply } from './resources/power-supply.js';
export { host, RunNode, runNode, runNodeSchema, type RunNodeConf } from './interfaces/run-node.js';
export { Sms } from './cellular/modem/sms.js';
export { types, type AuthAlgo, type Band, type ChannelCombination } from './schema/value-types.js';
export * from './state/public.js';
export type { Data, DataMapping, Literal, LiteralMapping } from './tree/tree.js';
