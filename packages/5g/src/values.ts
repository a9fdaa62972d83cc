import { CellrigError, types, z, type Plmn } from '@cellrig/core';

/** An S-NSSAI (TS 23.003 28.4.2). */
export interface Slice {
  readonly sst: number;
  /** Six hexadecimal digits. */
  readonly sd?: string;
}

/** What a core serves or a cell offers. What is left out stays as it is. */
export interface Coverage {
  readonly plmn?: Plmn;
  readonly tac?: number;
  readonly slices?: readonly Slice[];
}

const sliceKeys = {
  sst: types.uint.max(255).describe('The slice/service type: 1 for broadband, 2 for low latency, 3 for IoT'),
  sd: types.str
    .regex(/^[0-9a-fA-F]{6}$/, 'expected six hexadecimal digits, such as 00002a')
    .optional()
    .describe('The slice differentiator, as six hexadecimal digits'),
};

const slice = z.strictObject(sliceKeys);

/** The schemas of 5G's values, for lab files and for what tests pass. */
export const types5g = {
  slice,
  // TS 24.501 4.6.2.2: a UE is allowed eight at most.
  slices: z.array(slice).min(1).max(8),
  tac: types.uint.max(0xffffff),
  // TS 23.003 9.1
  dnn: types.str.max(63).regex(/^[a-z\d-]+(\.[a-z\d-]+)*$/i, 'expected a DNN of letters, digits, dots and hyphens'),
  plmn: z.tuple([types.mcc, types.mnc]),
} as const;

/** Checks what a test passes: from Python, no compiler has. `what` names the call. */
export function checked<Schema extends z.ZodType>(what: string, schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '));
  throw new CellrigError('invalid', `${what}: ${faults.join('; ')}`);
}

export const coverageSchema = z.strictObject({
  plmn: types5g.plmn.optional(),
  tac: types5g.tac.optional(),
  slices: types5g.slices.optional(),
});

/** Labs write `mcc: 1` and `mnc: 1` for 001-01, and the programs want all digits. */
export const fullPlmn = ([mcc, mnc]: Plmn): Plmn => [mcc.padStart(3, '0'), mnc.padStart(2, '0')];
