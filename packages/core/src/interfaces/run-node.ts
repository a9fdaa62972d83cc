import { z } from 'zod';
import type { Host } from './host.js';
import { defineKind, defineResourceClass } from './definitions.js';
import { types } from '../schema/value-types.js';

/** The keys of a run node: as a resource, and under `run_node` in another resource. */
export const runNodeSchema = z.object({
  label: types.str.optional().describe('A name for logs and scenarios'),
  run_type: types.str.optional().describe('How programs are started there: local (the default) or ssh'),
  run_addr: types.ipv4.describe('The address that programs on the node listen on'),
  run_label: types.str.optional().describe("The trial's subdirectory with the archives built for this node"),
  ssh_user: types.str.optional().describe('The user to log in as'),
  ssh_addr: types.ipv4.optional().describe('The address to log in at'),
  ssh_port: types.str.optional().describe('The SSH port'),
  adb_serial_id: types.str.optional().describe('The adb serial number of an Android device on the node'),
  lib_path_malloc_interceptor: types.str.optional().describe('A library to preload for enable_malloc_interceptor'),
});

export type RunNodeConf = z.output<typeof runNodeSchema>;

/** A machine that programs of the network run on. */
export class RunNode {
  constructor(readonly conf: RunNodeConf) {}

  label(): string {
    return this.conf.label ?? this.conf.run_addr;
  }

  runType(): string {
    return this.conf.run_type ?? 'local';
  }

  isLocal(): boolean {
    return this.runType() === 'local';
  }

  runAddr(): string {
    return this.conf.run_addr;
  }

  runLabel(): string | undefined {
    return this.conf.run_label;
  }

  sshUser(): string | undefined {
    return this.conf.ssh_user;
  }

  sshAddr(): string | undefined {
    return this.conf.ssh_addr;
  }

  sshPort(): string | undefined {
    return this.conf.ssh_port;
  }
}

export const runNode = defineResourceClass<RunNode>()({
  name: 'run_node',
  schema: runNodeSchema,
  identity: ['run_addr'],
  followsClock: ({ run_type = 'local' }: RunNodeConf) => run_type === 'local',
  create: (_context, conf) => new RunNode(conf),
});

/** The ways to reach a run node. `local` is built in. */
export const host = defineKind<Host>()({
  name: 'host',
  schema: runNodeSchema.partial(),
  typeKey: 'run_type',
});
