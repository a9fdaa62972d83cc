import { formatOrigin, type Origin } from './origin.js';

/** Codes for a fault in the call or the configuration. They give exit status 2. */
export type FaultCode = 'invalid' | 'not-found' | 'conflict' | 'unsatisfiable' | 'no-driver';

/** Codes for something that went wrong while a test ran. They become the `type` of a JUnit failure. */
export type FailureCode =
  | 'device'
  | 'interrupted'
  | 'lease-lost'
  | 'no-resource'
  | 'offline'
  | 'process-died'
  | 'process-failed'
  | 'rejected'
  | 'state'
  | 'timeout'
  | 'unsupported';

export type ErrorCode = FaultCode | FailureCode;

/** An error that is meant for the user: its message says where, what and what to do, and needs no stack trace. */
export class CellrigError extends Error {
  override readonly name: string = 'CellrigError';
  readonly code: ErrorCode;
  readonly origin: Origin | undefined;

  constructor(code: ErrorCode, message: string, { origin, cause }: { origin?: Origin; cause?: unknown } = {}) {
    super(origin ? `${formatOrigin(origin)}: ${message}` : message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.origin = origin;
  }
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

/** The `code` of whatever was thrown, such as `ENOENT` or `timeout`. */
export function codeOf(error: unknown): string | undefined {
  const code = typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

/** Tells by name, since a lab's own plugins may bring their own copy of this package. */
export function isCellrigError(error: unknown): error is CellrigError {
  return codeOf(error) !== undefined && (error as Error).name === 'CellrigError';
}
