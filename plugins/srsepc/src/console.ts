import { CellrigError } from '@cellrig/core';

/** Follows srsepc's console for the state of its eNodeBs. */
export class EpcConsole {
  readonly #enbs = new Map<number, { refusal?: string }>();
  /** The MME answers one request before it reads the next, and its answers name no eNodeB. */
  #asking: number | undefined;

  read(line: string): void {
    const [, asking] = /^S1 Setup Request - .*eNB id: (0x[0-9a-f]+)/i.exec(line) ?? [];
    const [, gone] = /^Deleting eNB context\. eNB Id: (0x[0-9a-f]+)/.exec(line) ?? [];
    const answer = /^Sending S1 Setup (?:Response|Failure - (.*))/.exec(line);
    if (asking) this.#asking = Number(asking);
    if (gone) this.#enbs.delete(Number(gone));
    if (answer && this.#asking !== undefined) this.#enbs.set(this.#asking, { refusal: answer[1] });
  }

  /** Throws `rejected` for an eNodeB that the MME has refused. */
  isConnected(enbId: number): boolean {
    const enb = this.#enbs.get(enbId);
    if (enb?.refusal === undefined) return enb !== undefined;
    const remedy = 'give the epc and the enb the same mcc, mnc and tac';
    throw new CellrigError('rejected', `srsEPC refused eNodeB 0x${enbId.toString(16)}: ${enb.refusal}; ${remedy}`);
  }
}
