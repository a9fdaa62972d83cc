// cellrig/ledger.json: what cellrig knows beyond reserved_resources.state.
import { CellrigError, isReservation, messageOf, type Reservation } from '@cellrig/core';

const VERSION = 1;

export interface LedgerContent {
  /** Of reserved_resources.state as we last wrote it. While that is unchanged it need not be parsed. */
  readonly digest?: string;
  /** `boot` is the kernel's boot id at the start of a run. */
  readonly reservations: readonly (Reservation & { readonly boot?: string })[];
}

export function parseLedger(text: string | undefined, file: string): LedgerContent {
  // A power cut can leave a file empty that was not flushed, and such a one held only runs.
  if (text === undefined || text === '') return { reservations: [] };
  const damage = (cause: string): CellrigError => {
    const advice =
      'The file is left as it is. Move it away to go on: holders keep their equipment, and runs that wait fail.';
    return new CellrigError('state', `damaged state file: ${cause}. ${advice}`, { origin: { file } });
  };

  let content: { version?: unknown; reservations?: unknown } | null;
  try {
    content = JSON.parse(text) as typeof content;
  } catch (error) {
    // V8 quotes the text around the fault, which may be a SIM's key.
    const position = /position \d+/.exec(messageOf(error));
    throw damage(`it is not JSON${position ? ` at ${position[0]}` : ''}`);
  }
  if (typeof content?.version !== 'number') throw damage('it has no version');
  if (content.version !== VERSION) {
    const message = `this cellrig reads version ${VERSION} of the format, not ${content.version}. Update cellrig.`;
    throw new CellrigError('state', message, { origin: { file } });
  }
  if (!Array.isArray(content.reservations)) throw damage('it has no list of reservations');
  const faulty = content.reservations.findIndex((reservation) => !isReservation(reservation));
  if (faulty >= 0) throw damage(`reservations[${faulty}] is incomplete`);
  return content as LedgerContent;
}

export function formatLedger(content: LedgerContent): string {
  return `${JSON.stringify({ version: VERSION, ...content })}\n`;
}
