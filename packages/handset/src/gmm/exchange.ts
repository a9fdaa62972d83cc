import { HandsetError } from '../errors.js';
import type { Inbox } from '../mm/inbox.js';

/** TS 24.008 11.2.2 and 11.2.3: a request of GMM or SM is made five times. */
const TRIES = 5;

export interface Exchange<Item, Result> {
  /** Completes "no … within". */
  readonly answer: string;
  readonly seconds: number;
  send(): void;
  pick(item: Item): Result | undefined;
}

/** Repeats a request until `pick` makes something of a reply. LLC does not make up for a frame that is lost. */
export async function exchange<Item, Result>(replies: Inbox<Item>, request: Exchange<Item, Result>): Promise<Result> {
  for (let tries = 1; ; tries++) {
    request.send();
    try {
      return await replies.expect(request.answer, request.seconds, (item) => request.pick(item));
    } catch (error) {
      if (!(error instanceof HandsetError && error.code === 'timeout')) throw error;
      if (tries === TRIES) throw new HandsetError('timeout', `${error.message}, ${TRIES} times`);
    }
  }
}
