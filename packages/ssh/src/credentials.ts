import { existsSync, readFileSync } from 'node:fs';
import { messageOf } from '@cellrig/core';
import ssh2, { type AnyAuthMethod, type BaseAgent, type ParsedKey } from 'ssh2';
import { withoutPkcs8 } from './pkcs8.js';
import type { Settings } from './settings.js';

export interface Credentials {
  /** In the order to try them. */
  readonly methods: AnyAuthMethod[];
  /** What was found and what could not be used, for the message after a refusal. */
  readonly account: string;
}

/** The ways to log in that need nobody at a terminal. */
export function credentialsFor({ user: username, agent, identityFiles, identitiesOnly }: Settings): Credentials {
  // A base station as it leaves the factory lets root in without a password.
  const methods: AnyAuthMethod[] = [{ type: 'none', username }];
  const notes: string[] = [];

  if (agent && existsSync(agent)) {
    methods.push({ type: 'agent', username, agent: identitiesOnly ? agentLimitedTo(identityFiles, agent) : agent });
    notes.push('the keys of ssh-agent');
  }
  for (const file of identityFiles.filter((path) => existsSync(path))) {
    const key = keyIn(file);
    if (typeof key === 'string') notes.push(`not ${file}, ${key}`);
    else if (key.isPrivateKey()) {
      methods.push({ type: 'publickey', username, key });
      notes.push(file);
    }
  }
  const none = `there is no ssh-agent and no key in ${identityFiles.join(', ')}`;
  return { methods, account: notes.length > 0 ? `tried ${notes.join('; ')}` : none };
}

/** The key, or why there is none. */
function keyIn(file: string): ParsedKey | string {
  try {
    const key = ssh2.utils.parseKey(withoutPkcs8(readFileSync(file)));
    if (!(key instanceof Error)) return key;
    throw key;
  } catch (error) {
    const reason = messageOf(error);
    return /passphrase/i.test(reason)
      ? 'which has a passphrase and belongs in ssh-agent'
      : `which is unusable: ${reason}`;
  }
}

/** `IdentitiesOnly`: a server ends the login after a few wrong keys, and an agent may hold many. */
function agentLimitedTo(files: readonly string[], socket: string): BaseAgent {
  const wanted = files
    .flatMap((file) => [keyIn(file), keyIn(`${file}.pub`)])
    .flatMap((key) => (typeof key === 'string' ? [] : key.getPublicSSH()));
  return new (class extends ssh2.OpenSSHAgent {
    override getIdentities(done: (error: Error | undefined, keys?: ParsedKey[]) => void): void {
      super.getIdentities((error, keys) => {
        const isWanted = (key: ParsedKey): boolean => wanted.some((blob) => blob.equals(key.getPublicSSH()));
        done(error ?? undefined, (keys as ParsedKey[] | undefined)?.filter(isWanted));
      });
    }
  })(socket);
}
