import { HandsetError, type HandsetErrorCode } from '../errors.js';
import { information, type Value } from './syntax.js';

/** The lines of information that come before `OK`. */
export type Answer = string | readonly string[] | undefined;

// A handler that only acts has nothing to return.
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type
type Handler = (values: readonly Value[]) => Answer | void | Promise<Answer | void>;

/** A command, by the forms that it has. */
export interface Command {
  readonly run?: Handler;
  readonly set?: Handler;
  readonly read?: Handler;
  readonly test?: Handler;
}

export type Commands = Readonly<Record<string, Command>>;

/** The way back to the terminal, outside a command's own answer. */
export interface Terminal {
  /** Sends an unsolicited result as soon as no command is running. */
  notify(text: string): void;
  /** Like `notify`, and waits a while for a command's final result to send it with. */
  notifyAfterResult(text: string): void;
  /** Asks for a PDU. Resolves to undefined if the terminal cancels. */
  prompt(): Promise<string | undefined>;
  /** Makes the running command end with `CONNECT`, after which the line carries data and no commands. */
  goOnline(user: DataUser): DataLine;
}

export interface DataUser {
  receive(data: Uint8Array): void;
  /** The terminal has gone. */
  lost(): void;
}

export interface DataLine {
  write(data: Uint8Array): void;
  /** Says `NO CARRIER`, and takes commands again. */
  hangUp(): void;
}

/** TS 27.007 9.2 */
const EQUIPMENT_ERRORS = {
  3: 'operation not allowed',
  4: 'operation not supported',
  30: 'no network service',
  31: 'network timeout',
  32: 'network not allowed - emergency calls only',
  50: 'incorrect parameters',
  100: 'unknown',
} as const;

export const CME = {
  notAllowed: 3,
  notSupported: 4,
  noService: 30,
  timeout: 31,
  networkNotAllowed: 32,
  badParameters: 50,
  unknown: 100,
} as const;

/** Ends a command with a final result other than `OK`. */
export class Refusal extends Error {
  private constructor(
    /** The result for each setting of +CMEE. */
    readonly results: readonly [string, string, string],
  ) {
    super(results[2]);
  }

  static plain(result: string): Refusal {
    return new Refusal([result, result, result]);
  }

  static equipment(code: keyof typeof EQUIPMENT_ERRORS): Refusal {
    return new Refusal(['ERROR', `+CME ERROR: ${code}`, `+CME ERROR: ${EQUIPMENT_ERRORS[code]}`]);
  }

  static of(error: unknown): Refusal {
    const codes: Record<HandsetErrorCode, keyof typeof EQUIPMENT_ERRORS> = {
      invalid: CME.badParameters,
      'no-service': CME.noService,
      rejected: CME.notAllowed,
      released: CME.unknown,
      timeout: CME.timeout,
    };
    if (error instanceof Refusal) return error;
    return Refusal.equipment(error instanceof HandsetError ? codes[error.code] : CME.unknown);
  }
}

export function oneOf<T extends number | string>(value: Value, allowed: readonly T[]): T {
  const found = allowed.find((candidate) => candidate === value);
  if (found === undefined) throw Refusal.equipment(CME.badParameters);
  return found;
}

export function textOf(value: Value): string {
  if (typeof value !== 'string') throw Refusal.equipment(CME.badParameters);
  return value;
}

/** A parameter command with one value, which starts as the first that is allowed. */
export class Setting<T extends number | string> implements Command {
  value: T;

  constructor(
    private readonly name: string,
    private readonly allowed: readonly [T, ...T[]],
  ) {
    this.value = allowed[0];
  }

  readonly set = ([value]: readonly Value[]): void => {
    this.value = oneOf(value ?? this.allowed[0], this.allowed);
  };

  readonly read = (): string => information(this.name, this.value);

  readonly test = (): string => `${this.name}: (${this.allowed.map((value) => JSON.stringify(value)).join(',')})`;
}

/** The type of address that goes with a number (TS 27.007 7.1). */
export const addressType = (number: string): number => (number.startsWith('+') ? 145 : 129);
