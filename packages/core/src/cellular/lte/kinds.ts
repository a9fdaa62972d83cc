import { z } from 'zod';
import type { Enb } from './enb.js';
import type { Epc } from './epc.js';
import { defineKind, defineResourceClass } from '../../interfaces/definitions.js';
import { types } from '../../schema/value-types.js';
import { runNodeSchema } from '../../interfaces/run-node.js';

export const enb = defineResourceClass<Enb>()({
  name: 'enb',
  schema: z.object({
    label: types.str.optional().describe('A name for logs and scenarios'),
    type: types.str.describe('The driver'),
    run_node: runNodeSchema.optional().describe('Where the eNodeB runs; on the main unit if left out'),
  }),
  defaultsSection: 'enb',
  configSection: 'enb',
  identity: [],
});

export const epc = defineKind<Epc>()({
  name: 'epc',
  schema: z.object({
    type: types.str.describe('The driver of the core network'),
    run_node: runNodeSchema.describe('Where the core runs; tenv.epc() fills this in'),
  }),
  defaultType: 'srsepc',
  defaultsSection: 'epc',
  configSection: 'epc',
});
