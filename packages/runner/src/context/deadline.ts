/** Node's timers overflow beyond this, which is 24 days. */
const LONGEST_MS = 2 ** 31 - 1;

/** Calls back after `seconds`, which may be Infinity. Returns a function that cancels. */
export function after(seconds: number, callback: () => void): () => void {
  const timer = setTimeout(callback, Math.min(seconds * 1000, LONGEST_MS));
  return () => clearTimeout(timer);
}

/** Settles like `work` if that does within `seconds`, and else like `otherwise()`. */
export async function withDeadline<T, U>(
  work: Promise<T>,
  seconds: number,
  otherwise: () => U,
): Promise<T | Awaited<U>> {
  let cancel = (): void => undefined;
  const expired = new Promise<undefined>((resolve) => (cancel = after(seconds, () => resolve(undefined))));
  const done = await Promise.race([work.then((value) => ({ value })), expired]).finally(cancel);
  return done ? done.value : await otherwise();
}

/** Settles like `work`, or rejects with the signal's reason as soon as that aborts. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise<T>((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
