import { basename, dirname } from 'node:path';
import type { LiteralMapping, TestJob } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';
import { suiteConfig, takeEntry } from '@cellrig/runner/bridge';
import { driverExceptions } from './driver-exceptions.js';
import type { Exception } from './exception.js';
import { refuseOverlay } from './overlay.js';
import { processExceptions } from './process-exceptions.js';
import { repeat } from './repeat.js';

/** The whole table. Everything else maps by its name alone, and so does every driver that a vendor adds. */
export function exceptionsFor(job: TestJob): Exception[] {
  const { file, context } = job;
  const tenv = (target: object): boolean => target === job.tenv;
  const suiteDir = (env: TestEnv): string => dirname(env.test().getRunDir());

  // prettier-ignore
  return [
    { on: tenv, name: 'set_overlay_template_dir', member: () => refuseOverlay },
    { on: tenv, name: 'get_reserved_resource', member: () => (resourceClassStr: string, specifics?: LiteralMapping) => takeEntry(job, resourceClassStr, specifics) },
    { on: tenv, name: '_suite', member: (env: TestEnv) => ({ name: basename(dirname(file)), runDir: suiteDir(env), trial: context.trial }) },
    { on: tenv, name: '_suite_config', member: () => suiteConfig(job) },
    { on: tenv, name: '_repeat', member: () => (seconds: number, step: () => Promise<boolean>) => repeat(context, seconds, step) },
    { on: tenv, name: 'rate_counters', signature: { names: ['instanceNames', 'counterNames', 'instances', 'kinds', 'initVal', 'fromCtrl'] } },
    ...processExceptions(context, tenv),
    ...driverExceptions(),
  ];
}
