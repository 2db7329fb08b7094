import { Flag, Kind, NO_SPAN, serviceOf, type SpanIndex, type SpanTable } from '../../trace/table';

/** As Jaeger's API has it. */
export interface Dependency {
  parent: string;
  child: string;
  callCount: number;
}

/** Whether the span is in another service than its parent, or receives what its own service sent. */
export function isCall({ parent, service, kind }: SpanTable, span: SpanIndex): boolean {
  const caller = parent[span];
  if (caller === NO_SPAN) return false;
  if (service[caller] !== service[span]) return true;
  return (
    (kind[span] === Kind.Server && kind[caller] === Kind.Client) ||
    (kind[span] === Kind.Consumer && kind[caller] === Kind.Producer)
  );
}

const byCodeUnit = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Sums the calls between each pair of services. */
export class CallCounter {
  private readonly calls = new Map<string, Map<string, number>>();

  add(parent: string, child: string, count: number): void {
    const callees = this.calls.get(parent) ?? new Map<string, number>();
    this.calls.set(parent, callees.set(child, (callees.get(child) ?? 0) + count));
  }

  /** Calls to or from a span that names no service are left out. */
  addTrace(table: SpanTable, isWanted: (span: SpanIndex) => boolean = () => true): void {
    for (let span = 0; span < table.count; span++) {
      if (!isCall(table, span) || !isWanted(span)) continue;
      const caller = table.parent[span];
      if ((table.flags[span] | table.flags[caller]) & Flag.NoService) continue;
      this.add(serviceOf(table, caller), serviceOf(table, span), 1);
    }
  }

  /** Sorted by caller, then callee. */
  dependencies(): Dependency[] {
    return [...this.calls]
      .flatMap(([parent, callees]) => [...callees].map(([child, callCount]) => ({ parent, child, callCount })))
      .sort((a, b) => byCodeUnit(a.parent, b.parent) || byCodeUnit(a.child, b.child));
  }
}
