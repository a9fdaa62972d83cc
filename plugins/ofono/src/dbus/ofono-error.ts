import { CellrigError } from '@cellrig/core';

const ADVICE: Readonly<Record<string, string>> = {
  'org.freedesktop.DBus.Error.AccessDenied':
    'Allow this user to send to org.ofono, in /etc/dbus-1/system.d/ofono.conf.',
  'org.ofono.Error.NotAttached': 'Call attach() and wait for isAttached() first.',
};

/** An error that oFono, or the bus in its place, answered a call with. */
export class OfonoError extends CellrigError {
  /** The last part of the D-Bus error's name: `InProgress`. */
  readonly reason: string;

  constructor(call: string, errorName: string, text: string) {
    const reason = errorName.slice(errorName.lastIndexOf('.') + 1);
    const advice = ADVICE[errorName];
    super(
      reason === 'NotImplemented' || reason === 'NotSupported' ? 'unsupported' : 'device',
      `${call} failed: ${text.trim()} (${errorName})${advice ? `. ${advice}` : ''}`,
    );
    this.reason = reason;
  }
}

export function isRefusal(error: unknown, ...reasons: readonly string[]): boolean {
  return error instanceof OfonoError && reasons.includes(error.reason);
}

/** A `catch` handler that lets only these refusals pass for success. */
export function tolerate(...reasons: readonly string[]): (error: unknown) => void {
  return (error) => {
    if (!isRefusal(error, ...reasons)) throw error;
  };
}
