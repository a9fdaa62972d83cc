import { setTimeout as sleep } from 'node:timers/promises';
import { CellrigError } from '@cellrig/core';
import { GatewayError, STATUS, type Gateway } from './gateway.js';

const ATTEMPT_MS = 3000;
const PAUSE_MS = 100;

/** Requests that ride out an election or the loss of a member. One may take effect twice, so each must bear that. */
export class Cluster {
  /** How many transactions have ended without an answer, and so may yet take effect. */
  doubts = 0;
  readonly #gateway: Gateway;
  readonly #patienceMs: number;
  #hasAnswered = false;

  constructor(gateway: Gateway, patienceMs: number) {
    this.#gateway = gateway;
    this.#patienceMs = patienceMs;
  }

  async call<Reply>(method: string, request: object, signal?: AbortSignal): Promise<Reply> {
    const deadline = performance.now() + this.#patienceMs;
    const failures = new Map<string, GatewayError>();
    const members = new Set(this.#gateway.endpoints).size;
    for (let attempt = 0; ; attempt++) {
      // A cluster that is merely slow gets more time with each round, instead of more requests.
      const timeoutMs = ATTEMPT_MS * (1 + Math.floor(attempt / members));
      const endpoint = this.#gateway.endpoint;
      try {
        const reply = await this.#gateway.call<Reply>(method, request, Math.min(timeoutMs, this.#patienceMs), signal);
        this.#hasAnswered = true;
        return reply;
      } catch (error) {
        if (method === 'kv/txn') this.doubts++;
        if (!(error instanceof GatewayError)) throw error;
        if (error.kind === 'refused') throw refusal(error);
        failures.set(endpoint, error);
      }
      // Addresses that have never answered and all turn us away are more likely wrong than in the middle of a restart.
      const absent = [...failures.values()].filter(({ kind }) => kind === 'absent');
      if ((!this.#hasAnswered && absent.length === members) || performance.now() > deadline) {
        const causes = [...failures.values()].map(({ message }) => `\n  ${message}`).join('');
        throw new CellrigError('state', `cannot reach etcd. Check the cluster, and state_store in main.conf.${causes}`);
      }
      if (failures.size === members) await sleep(PAUSE_MS);
    }
  }
}

function refusal(cause: GatewayError): CellrigError {
  if (cause.status === STATUS.notFound && cause.message.includes('lease')) {
    return new CellrigError('lease-lost', 'the lease in etcd has expired', { cause });
  }
  return new CellrigError('state', `etcd refuses the request: ${cause.message}`, { cause });
}
