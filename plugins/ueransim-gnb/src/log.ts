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

/** Says why the gNB has dropped a UE's first message, if that is what the line tells. The UE hears nothing of it. */
export function droppedUe(message: string, version = ''): string | undefined {
  if (!/^AMF selection for UE\[\d+\] failed/.test(message)) return undefined;
  return (
    `nr-gnb ${version} finds no AMF for a UE. Either the UE wants a slice that the AMF does not serve, or it is ` +
    'leaving idle, which this release of UERANSIM cannot do and 3.2.6 can'
  );
}
