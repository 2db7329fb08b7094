import * as z from 'zod/mini';
import type { PeerTable } from '../analysis/cohort/peers';
import { storedValue } from './storedValue';

/** What a span's details need of this tab's latest analysis. */
interface AnalyzedSet extends PeerTable {
  /** Such as `80 traces of web: POST /pay`. */
  name: string;
  /** The query string of its analysis. */
  search: string;
}

const peers = z.object({
  service: z.string(),
  name: z.string(),
  count: z.number(),
  median: z.number(),
  p95: z.number(),
  ranks: z.array(z.number()).check(z.minLength(1)),
});

const schema = z.object({ name: z.string(), search: z.string(), operations: z.array(peers), isComplete: z.boolean() });

const stored = storedValue<AnalyzedSet | null>('analysis', 1, z.nullable(schema), 'sessionStorage');

let latest: AnalyzedSet | null = null;

export const analyzedSet = (): AnalyzedSet | null => (latest ??= stored.read() ?? null);

export function rememberAnalyzedSet(set: AnalyzedSet | null): void {
  latest = set;
  // If it does not fit, an earlier set must not come back in its place.
  if (!stored.write(set)) stored.write(null);
}
