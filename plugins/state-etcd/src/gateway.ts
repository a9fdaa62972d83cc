// The keeper process loads this file too, and stays small by importing nothing of cellrig's.
import type * as http from 'node:http';
import { createInterface } from 'node:readline';

export interface Connection {
  readonly endpoints: readonly string[];
  /** PEM texts. */
  readonly tls: { readonly ca?: string; readonly cert?: string; readonly key?: string };
  readonly login?: { readonly name: string; readonly password: string };
}

/** gRPC status codes. */
export const STATUS = { notFound: 5, unauthenticated: 16 } as const;
/** Cancelled, unknown, deadline exceeded, aborted, internal and unavailable. */
const PASSING_STATUS = [1, 2, 4, 10, 13, 14];

/** A request that one member did not serve. */
export class GatewayError extends Error {
  constructor(
    message: string,
    /** `absent`: no connection came about. `passing`: it may work later or elsewhere, and may have taken effect. */
    readonly kind: 'absent' | 'passing' | 'refused',
    readonly status?: number,
  ) {
    super(message);
  }
}

interface Body {
  /** A streaming call wraps each reply in this. */
  readonly result?: unknown;
  readonly error?: string | { readonly message?: string; readonly grpc_code?: number; readonly code?: number };
  readonly message?: string;
  readonly code?: number;
}

/** etcd's JSON gateway. It talks to one member at a time, and turns to the next when that one fails. */
export class Gateway {
  readonly #connection: Connection;
  /** By protocol. Each is loaded on first use, which for most keepers never comes. */
  readonly #agents = new Map<string, http.Agent>();
  #current = 0;
  #token: string | undefined;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  get endpoint(): string {
    return this.#connection.endpoints[this.#current] ?? '';
  }

  /** The members, starting with the one that is in use. */
  get endpoints(): string[] {
    const { endpoints } = this.#connection;
    return [...endpoints.slice(this.#current), ...endpoints.slice(0, this.#current)];
  }

  /** One attempt. Rejects with a GatewayError, unless the signal aborts. */
  async call<Reply>(method: string, request: object, timeoutMs: number, signal?: AbortSignal): Promise<Reply> {
    const member = this.#current;
    const endpoint = this.endpoint;
    signal?.throwIfAborted();
    // AbortSignal.timeout would fire long after the answer, and wake a process that has nothing to do.
    const attempt = new AbortController();
    const stop = (): void => attempt.abort();
    const timer = setTimeout(stop, timeoutMs);
    signal?.addEventListener('abort', stop);
    try {
      const response = await this.#post(endpoint, method, request, attempt.signal);
      return unwrap(await text(response), response.statusCode) as Reply;
    } catch (error) {
      signal?.throwIfAborted();
      const failure = attempt.signal.aborted ? new GatewayError('no answer in time', 'passing') : classify(error);
      if (failure.status === STATUS.unauthenticated) this.#token = undefined;
      else if (failure.kind !== 'refused' && member === this.#current) {
        this.#current = (member + 1) % this.#connection.endpoints.length;
      }
      throw new GatewayError(`${endpoint}: ${failure.message}`, failure.kind, failure.status);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
    }
  }

  /** The replies to a streaming call, until the member or the signal ends it. */
  async *stream<Reply>(method: string, request: object, signal: AbortSignal): AsyncGenerator<Reply> {
    const response = await this.#post(this.endpoint, method, request, signal);
    try {
      for await (const line of createInterface({ input: response })) yield unwrap(line, response.statusCode) as Reply;
    } finally {
      response.on('error', () => undefined).destroy();
    }
  }

  close(): void {
    for (const agent of this.#agents.values()) agent.destroy();
  }

  async #post(endpoint: string, method: string, request: object, signal: AbortSignal): Promise<http.IncomingMessage> {
    const { login } = this.#connection;
    if (login && this.#token === undefined) {
      const response = await this.#send(endpoint, 'auth/authenticate', login, signal);
      this.#token = (unwrap(await text(response), response.statusCode) as { token: string }).token;
    }
    return this.#send(endpoint, method, request, signal);
  }

  #send(endpoint: string, method: string, request: object, signal: AbortSignal): Promise<http.IncomingMessage> {
    const url = new URL(`/v3/${method}`, endpoint);
    const transport = process.getBuiltinModule(url.protocol === 'https:' ? 'node:https' : 'node:http');
    const agent = this.#agents.get(url.protocol) ?? new transport.Agent({ keepAlive: true, ...this.#connection.tls });
    this.#agents.set(url.protocol, agent);
    // A member that has lost its leader then refuses at once, and ends its watches, instead of keeping us waiting.
    const headers = { 'grpc-metadata-hasleader': 'true', ...(this.#token && { authorization: this.#token }) };
    return new Promise((resolve, reject) => {
      transport
        .request(url, { method: 'POST', agent, headers, signal }, resolve)
        .on('error', reject)
        .end(JSON.stringify(request));
    });
  }
}

function text(response: http.IncomingMessage): Promise<string> {
  return new Promise((resolve, reject) => {
    let body = '';
    response.setEncoding('utf8').on('data', (chunk: string) => (body += chunk));
    response.on('end', () => resolve(body)).on('error', reject);
  });
}

function unwrap(json: string, httpStatus: number | undefined): unknown {
  let body: Body;
  try {
    body = JSON.parse(json) as Body;
  } catch {
    const hint = httpStatus === 404 ? '. Is this etcd 3.4 or later, with enable-grpc-gateway set?' : '';
    const kind = (httpStatus ?? 500) >= 500 ? 'passing' : 'refused';
    throw new GatewayError(`HTTP ${String(httpStatus)}, ${json.trim().slice(0, 200)}${hint}`, kind);
  }
  if (httpStatus === 200 && body.error === undefined) return body.result ?? body;

  const detail = typeof body.error === 'object' ? body.error : undefined;
  const message = detail?.message ?? body.message ?? `HTTP ${String(httpStatus)}`;
  // A change to users or roles outdates all tokens, which etcd reports under a status that means something else.
  const isOutdated = /invalid auth token|revision (of auth store|in header) is old/.test(message);
  const status = isOutdated ? STATUS.unauthenticated : (detail?.grpc_code ?? detail?.code ?? body.code ?? 2);
  const passes = status === STATUS.unauthenticated || PASSING_STATUS.includes(status);
  throw new GatewayError(message, passes ? 'passing' : 'refused', status);
}

function classify(error: unknown): GatewayError {
  if (error instanceof GatewayError) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  // A name with several addresses fails with an AggregateError, which has no message.
  const cause = message.replace(/^.*:error:\w+:[^:]*:[^:]*:([^:]*):.*/s, 'TLS: $1') || code;
  return new GatewayError(cause, ['ECONNRESET', 'EPIPE'].includes(code) ? 'passing' : 'absent');
}
