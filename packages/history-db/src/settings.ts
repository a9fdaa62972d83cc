import { join, resolve } from 'node:path';
import { defineConfig, types, z, type LabView } from '@cellrig/core';

const postgres = z.object({
  host: types.str.describe("The server's name or address, or the directory of its socket"),
  port: types.uint.max(65535).optional().describe('Default: 5432'),
  database: types.str.optional().describe('A database of its own, which must exist. Default: cellrig'),
  user: types.str.describe('The role to log in as'),
  password: types.password.optional().describe("That role's password"),
  password_file: types.str.optional().describe('A file that holds the password, instead of `password`'),
  ca_file: types.str.optional().describe("Turns TLS on: the PEM certificate that the server's is checked against"),
});

export const historySection = defineConfig({
  name: 'history',
  schema: z
    .object({
      file: types.str.optional().describe('The SQLite database. Default: history.db in state_dir'),
      postgres: postgres.optional().describe('A PostgreSQL server instead, which several main units can share'),
    })
    .refine(({ file, postgres }) => file === undefined || !postgres, {
      path: ['file'],
      error: 'expected file or postgres, not both',
    }),
});

export type PostgresSettings = z.output<typeof postgres>;

export interface SqliteSettings {
  readonly file: string;
  /** It is made for all who may use its directory. */
  readonly shared?: boolean;
}

/** Where a history is kept, with absolute paths. It may hold a password. */
export type Place = SqliteSettings | { readonly postgres: PostgresSettings };

export function placeOf(lab: LabView): Place {
  const { file, postgres } = lab.config(historySection);
  const absolute = (path: string | undefined): string | undefined => path && resolve(lab.dir, path);
  if (!postgres) return { file: absolute(file) ?? join(lab.stateDir, 'history.db'), shared: file === undefined };
  const { password_file, ca_file } = postgres;
  return { postgres: { ...postgres, password_file: absolute(password_file), ca_file: absolute(ca_file) } };
}
