import { CellrigError } from '@cellrig/core';

/** What nr-gnb's log says of its link to the AMF. The program lives on after each of these failures. */
export class GnbLog {
  #accepted = false;
  #failure: CellrigError | undefined;

  constructor(private readonly label: string) {}

  read(message: string): void {
    if (message === 'NG Setup procedure is successful') this.#accepted = true;
    const refusal = /^NG Setup procedure is failed\.(?: Cause: (.*))?/.exec(message);
    if (refusal)
      this.#failure ??= new CellrigError(
        'rejected',
        `the AMF refuses ${this.label}: ${refusal[1] ?? 'no cause given'}`,
      );
    if (/^(Binding to|Connecting to|RLS failure|GTP\/UDP task could not|Association terminated)/.test(message))
      this.#failure ??= new CellrigError('device', `${this.label} cannot start: ${message}`);
  }

  /** Throws once it is clear that it never will be. */
  isAccepted(): boolean {
    if (this.#failure) throw this.#failure;
    return this.#accepted;
  }
}

/** From 3.2.7, nr-gnb picks the AMF by the slice in a Registration Request, and finds none for any other message. */
export function idleFlawOf(version = ''): string | undefined {
  const isAffected = /^v3\.(2\.[78]|3\.0)$/.test(version);
  return isAffected ? `UERANSIM ${version} cannot take a UE out of idle; v3.2.6 can` : undefined;
}

/** Says why the gNB has dropped a UE's first message, if that is what the line tells. The UE hears nothing of it. */
export function droppedUe(message: string, version?: string): string | undefined {
  if (!/^AMF selection for UE\[\d+\] failed/.test(message)) return undefined;
  const idle = idleFlawOf(version) ?? 'some releases of UERANSIM cannot take a UE out of idle';
  return `it finds no AMF for a UE. Either the AMF does not serve the UE's first slice, or the UE was idle: ${idle}`;
}
