import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { CellrigError, messageOf, type CommandCall, type LabView } from '@cellrig/core';
import { isLoopback } from './access.js';
import { serveSection, SHORTEST_TOKEN } from './settings.js';

export interface Endpoint {
  readonly address: string;
  readonly port: number;
  readonly token: string | undefined;
}

/** The command line, then defaults.conf. */
export function endpointOf(lab: LabView, options: CommandCall['options']): Endpoint {
  const settings = lab.config(serveSection);
  const given = (name: string): string | undefined => (typeof options[name] === 'string' ? options[name] : undefined);
  const address = given('address') ?? settings.address;
  const port = given('port') ?? String(settings.port);
  if (!/^\d+$/.test(port) || Number(port) > 65535)
    throw new CellrigError('invalid', `--port ${port}: expected a number from 0 to 65535`);
  const file = given('tokenFile') ?? (settings.token_file && resolve(lab.dir, settings.token_file));
  const token = file === undefined ? settings.token : tokenIn(file);
  if (token === undefined && !isLoopback(address)) {
    const remedy = 'Write one with "openssl rand -hex 24 > token", and add --token-file token';
    throw new CellrigError('invalid', `others can reach "${address}", so the page needs a token. ${remedy}`);
  }
  return { address, port: Number(port), token };
}

function tokenIn(file: string): string {
  try {
    const token = readFileSync(file, 'utf8').trim();
    if (token.length < SHORTEST_TOKEN) throw new Error(`it has fewer than ${SHORTEST_TOKEN} characters`);
    return token;
  } catch (cause) {
    throw new CellrigError('invalid', `no use as a token: ${messageOf(cause)}`, { origin: { file }, cause });
  }
}
