/** As many as a browser opens connections to one host. */
const MAX_CONCURRENT = 6;

/** Maps the items a few at a time, and keeps their order. After a failure it starts no more. */
export async function inParallel<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  let next = 0;
  async function takeTurns(): Promise<void> {
    try {
      for (let at = next++; at < items.length; at = next++) results[at] = await work(items[at]);
    } finally {
      next = items.length;
    }
  }
  await Promise.all(Array.from({ length: MAX_CONCURRENT }, takeTurns));
  return results;
}
