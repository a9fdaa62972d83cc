export type HandsetErrorCode = 'invalid' | 'no-service' | 'rejected' | 'released' | 'timeout';

/** Why the phone could not do what it was asked to. */
export class HandsetError extends Error {
  override readonly name: string = 'HandsetError';

  constructor(
    readonly code: HandsetErrorCode,
    message: string,
    /** The cause value that the network gave, in the protocol that refused. */
    readonly networkCause?: number,
  ) {
    super(message);
  }
}

/** The only error that a decoder throws. */
export class Malformed extends Error {
  override readonly name: string = 'Malformed';
}

/** Receives a line about each step of the protocols and each frame that was dropped. */
export type Log = (line: string) => void;

/** Runs a handler for something that came over the air. If that turns out to be malformed, it is dropped. */
export function dropIfMalformed(log: Log, what: string, handle: () => void): void {
  try {
    handle();
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    log(`dropped a malformed ${what}: ${error.message}`);
  }
}

/** `#11, PLMN not allowed` */
export function describeCause(names: Readonly<Record<number, string>>, cause: number): string {
  const name = names[cause];
  return name === undefined ? `#${cause}` : `#${cause}, ${name}`;
}
