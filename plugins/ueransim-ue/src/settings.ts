import { runNodeSchema, types, z, type ModemConf } from '@cellrig/core';

export const schema = z.object({
  imsi: types.imsi.describe("The SIM's IMSI"),
  ki: types.ki.describe("The SIM's secret key"),
  opc: types.opc.describe("The SIM's operator key, for milenage"),
  run_node: runNodeSchema.optional().describe('Where the UE runs; on the main unit if left out'),
});

export type UeConf = ModemConf & z.output<typeof schema>;

export const faultsOf = ({ imsi, auth_algo: algo = 'milenage' }: UeConf): string[] => [
  ...(imsi.length === 15 ? [] : [`UERANSIM needs an imsi of 15 digits, not of ${imsi.length}`]),
  ...(algo === 'milenage' ? [] : [`UERANSIM's auth_algo is milenage, not ${algo}`]),
];
