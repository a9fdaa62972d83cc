import { CellrigError, messageOf, type Endpoint } from '@cellrig/core';
import smpp, { type Pdu, type Session } from 'smpp';

/** `ESME_RINVPASWD (0x0e)` */
export function statusName(status: number): string {
  const name = Object.keys(smpp.errors).find((key) => smpp.errors[key] === status) ?? 'status';
  return `${name} (0x${status.toString(16).padStart(2, '0')})`;
}

/** The SMSC has answered a request with an error. */
export class Refusal extends CellrigError {
  constructor(
    message: string,
    /** SMPP 3.4 5.1.3 */
    readonly status: number,
  ) {
    super('rejected', message);
  }
}

interface Request {
  readonly command: string;
  resolve(): void;
  reject(error: Error): void;
}

/** One connection to an SMSC. It answers the SMSC's requests, and ties responses to its own. */
export class Link {
  readonly #name: string;
  readonly #session: Session;
  readonly #requests = new Map<number, Request>();
  #ended: string | undefined;

  constructor({ addr, port }: Endpoint, onDeliver: (pdu: Pdu) => void) {
    this.#name = `the SMSC at ${addr}:${port}`;
    this.#session = smpp
      .connect({ host: addr, port, noDelay: true })
      .on('error', (error) => this.close(messageOf(error)))
      .on('close', () => this.close('it closed the connection'))
      .on('deliver_sm', onDeliver)
      .on('pdu', (pdu: Pdu) => this.#receive(pdu));
  }

  isOpen(): boolean {
    return this.#ended === undefined;
  }

  /** Sends a request. `accepted` rejects when the SMSC refuses it or goes away. */
  send(command: string, fields?: object): { sequence: number; accepted: Promise<void> } {
    const pdu = new smpp.PDU(command, fields);
    if (!this.isOpen() || !this.#session.send(pdu)) throw this.#lost(command);
    const sequence = pdu.sequence_number;
    const accepted = new Promise<void>((resolve, reject) => this.#requests.set(sequence, { command, resolve, reject }));
    return { sequence, accepted };
  }

  close(reason = 'the ESME has disconnected'): void {
    this.#ended ??= reason;
    this.#session.destroy();
    for (const request of this.#requests.values()) request.reject(this.#lost(request.command));
    this.#requests.clear();
  }

  #lost(command: string): CellrigError {
    return new CellrigError('device', `no answer to ${command} from ${this.#name}: ${this.#ended ?? 'not connected'}`);
  }

  #receive(pdu: Pdu): void {
    if (!pdu.isResponse()) {
      // SMPP 3.4 4.12 and 4.1.7: these two have no response.
      if (pdu.command !== 'alert_notification' && pdu.command !== 'outbind') this.#session.send(pdu.response());
      return;
    }
    const { sequence_number: sequence, command_status: status } = pdu;
    const request = this.#requests.get(sequence);
    this.#requests.delete(sequence);
    if (status === 0) request?.resolve();
    else request?.reject(new Refusal(`${this.#name} refused ${request.command}: ${statusName(status)}`, status));
  }
}
