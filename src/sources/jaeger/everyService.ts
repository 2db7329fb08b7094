import { inParallel } from '../inParallel';
import { distinctHits } from '../join';
import type { Listed, SearchHit } from '../source';

/** Each costs the store a search. */
const MAX_SERVICES = 100;

/** A search of all services, for a store that wants one named: the newest `limit` of what each service's search finds. */
export async function searchEveryService(
  services: string[],
  limit: number,
  search: (service: string) => Promise<Listed<SearchHit>>,
): Promise<Listed<SearchHit>> {
  let items: SearchHit[] = [];
  const notices = new Set<string>();
  await inParallel(services.toSorted().slice(0, MAX_SERVICES), async (service) => {
    const found = await search(service);
    const all = distinctHits([...items, ...found.items]);
    items = all.sort((a, b) => b.summary.start - a.summary.start).slice(0, limit);
    for (const notice of found.notices ?? []) notices.add(notice);
  });
  if (services.length > MAX_SERVICES) {
    notices.add(`Only the first ${MAX_SERVICES} of ${services.length} services were searched. Name a service.`);
  }
  return { items, notices: [...notices] };
}
