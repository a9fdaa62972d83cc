import { messageOf } from '@cellrig/core';

const PATIENCE_SECONDS = 8;

/** What the store or the history gave, or why it did not. One being down must not hide the other. */
export type Reading<T> =
  { readonly value: T; readonly error?: undefined } | { readonly value?: undefined; readonly error: string };

/** Visitors who come while `read` is under way share its result, and none waits for it long. */
export function shared<T>(source: string, read: () => Promise<T>): () => Promise<Reading<T>> {
  let current: Promise<Reading<T>> | undefined;
  return () => {
    const reading = (current ??= read()
      .then((value) => ({ value }))
      .catch((error: unknown) => ({ error: messageOf(error) }))
      .finally(() => (current = undefined)));
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve({ error: `${source} does not answer` }), PATIENCE_SECONDS * 1000);
      void reading.then(resolve).finally(() => clearTimeout(timer));
    });
  };
}
