import { CellrigError } from '@cellrig/core';

/** The release of Open5GS, which decides the syntax of its configs. */
export interface Release {
  readonly name: string;
  /** From 2.7.1 a session's `subnet` is a network, with a `gateway` beside it. Before, it was the gateway's address. */
  readonly hasGatewayKey: boolean;
}

/** Reads the output of `-v`: `Open5GS v2.7.7`, with `-12-g3a91d2a` for a later commit. Refuses a release before 2.7. */
export function releaseOf(output: string): Release {
  const name = /^Open5GS (\S+)/m.exec(output)?.[1];
  if (name === undefined)
    throw new CellrigError('invalid', `the archive open5gs has a program that answers -v with: ${output.trim()}`);
  // A build from a checkout without tags names only its commit, and counts as the newest.
  const [, major = Infinity, minor = 0, patch = 0] = (/^v?(\d+)\.(\d+)\.(\d+)/.exec(name) ?? []).map(Number);
  const rank = major * 1e6 + minor * 1e3 + patch;
  if (rank < 2_007_000) {
    throw new CellrigError(
      'unsupported',
      `the trial has Open5GS ${name}, whose configs have an older syntax. cellrig drives 2.7.0 and later`,
    );
  }
  return { name, hasGatewayKey: rank > 2_007_000 };
}
