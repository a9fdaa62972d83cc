/**
 * Works through `items` in order, up to `limit` at a time. An item that does not fit beside those at work lets later
 * ones pass, and is looked at again whenever one ends. `work` must not reject.
 */
export async function schedule<T>(
  items: readonly T[],
  limit: number,
  fit: (together: readonly T[]) => boolean,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const waiting = new Set(items);
  const running = new Map<T, Promise<unknown>>();
  while (waiting.size + running.size > 0) {
    for (const item of waiting) {
      if (running.size >= limit) break;
      if (running.size > 0 && !fit([...running.keys(), item])) continue;
      waiting.delete(item);
      running.set(
        item,
        work(item).then(() => running.delete(item)),
      );
    }
    await Promise.race(running.values());
  }
}
