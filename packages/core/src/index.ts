// The plugin API. Whatever is exported here keeps working in every later release.
export { z } from 'zod';
export { ledgerStore, types } from './assembly.js';
export { CellrigError, codeOf, messageOf, type ErrorCode } from './base/errors.js';
export { labClock } from './base/lab-clock.js';
export type { Logger, LogLevel } from './base/logger.js';
export * from './cellular/index.js';
export type { CommandCall, CommandDefinition } from './interfaces/command.js';
export type { ConformanceSubject, ConformanceSuite } from './interfaces/conformance.js';
export type { Capture, Context, Kpi, Kpis, WaitOptions } from './interfaces/context.js';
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
  type InstalledPrograms,
  type Loader,
  type Plugin,
  type ResourceClass,
} from './interfaces/definitions.js';
export type {
  ClockRequest,
  DemoClock,
  DemoEquipment,
  DemoLab,
  DemoPart,
  DemoRequest,
  FastClock,
} from './interfaces/demo-lab.js';
export type { DoctorCheck, Examination, Finding, HealthCheck } from './interfaces/doctor.js';
export type { Factories } from './interfaces/factories.js';
export type { Child, Command, Exit, Host } from './interfaces/host.js';
export { ipAddress, type IpAddress } from './interfaces/ip-address.js';
export type { LabSurvey, LabView } from './interfaces/lab-view.js';
export type { Ladder, LadderProtocol, Packet, Rung } from './interfaces/ladder.js';
export { powerSupply, type PowerSupply } from './interfaces/power-supply.js';
export type { Process, Program, Stream } from './interfaces/process.js';
export type { MakeReporter, Reporter, RunStart, TestNotes, TestOutcome } from './interfaces/reporter.js';
export { host, RunNode, runNode, runNodeSchema, type RunNodeConf } from './interfaces/run-node.js';
export type { TestJob, TestRuntime } from './interfaces/test-runtime.js';
export type { Sysroot, Trial } from './interfaces/trial.js';
export * from './state/public.js';
export type { Data, DataMapping, Literal, LiteralMapping } from './tree/tree.js';
