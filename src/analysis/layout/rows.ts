import { hasChildren, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';

/** Spans at `depth` and below are collapsed and those above are not, except for the `flipped` ones. */
export interface Collapse {
  depth: number;
  flipped: SpanIndex[];
}

export const EXPANDED: Collapse = { depth: Number.MAX_SAFE_INTEGER, flipped: [] };

/** The part of a trace that the views show. */
export interface Scope {
  /** The span in focus, or `NO_SPAN` for the whole trace. */
  root: SpanIndex;
  /** For each span a `Match`, or null if there is no filter. */
  matches: Uint8Array | null;
}

export const Match = { Hidden: 0, Match: 1, Ancestor: 2 } as const;

export const WHOLE_TRACE: Scope = { root: NO_SPAN, matches: null };

/** The first index in a scope, and the one after its last. */
export function scopeBounds(table: SpanTable, { root }: Pick<Scope, 'root'>): [SpanIndex, SpanIndex] {
  return root === NO_SPAN ? [0, table.count] : [root, table.subtreeEnd[root]];
}

/** Marks the ancestors of matches in place. */
export function markAncestors({ count, parent }: SpanTable, matches: Uint8Array): Uint8Array {
  for (let span = count - 1; span >= 0; span--) {
    if (matches[span] && parent[span] !== NO_SPAN) matches[parent[span]] ||= Match.Ancestor;
  }
  return matches;
}

/** Neighboring siblings that share a row, which is the first one's. */
export interface Fold {
  /** `like`: the siblings are the same call. `minor`: nothing in their subtrees matters to the overview. */
  kind: 'like' | 'minor';
  count: number;
  /** The index after the last member's subtree. */
  end: SpanIndex;
}

export interface Rows {
  /** Ascending. */
  spans: Int32Array;
  folds: Map<SpanIndex, Fold>;
  isCollapsed: (span: SpanIndex) => boolean;
}

/** Two calls alike are not yet a repetition. */
const MIN_LIKE_SIBLINGS = 3;

function runOfLikeSiblings(
  table: SpanTable,
  first: SpanIndex,
  limit: SpanIndex,
  matches: Scope['matches'],
  calls: Int32Array,
): Fold {
  const { parent, subtreeEnd } = table;
  const run: Fold = { kind: 'like', count: 0, end: first };
  for (let span = first; span < limit && parent[span] === parent[first]; span = subtreeEnd[span]) {
    if (matches && !matches[span]) continue;
    if (calls[span] !== calls[first]) break;
    run.count++;
    run.end = subtreeEnd[span];
  }
  return run;
}

function runOfMinorSiblings(table: SpanTable, first: SpanIndex, limit: SpanIndex, matters: Uint8Array): Fold {
  const { parent, subtreeEnd } = table;
  const run: Fold = { kind: 'minor', count: 0, end: first };
  for (; run.end < limit && parent[run.end] === parent[first] && !matters[run.end]; run.count++)
    run.end = subtreeEnd[run.end];
  return run;
}

type Folding = { unfolded: SpanIndex[] } & (
  | {
      /** For each span a number that it shares with the siblings that are the same call. */
      calls: Int32Array;
    }
  | {
      /** Nonzero for the spans that keep a row of their own, and for their ancestors. Not for use with a filter. */
      matters: Uint8Array;
    }
);

/** The spans that get a row. `folding` is null where nothing is folded. */
export function layOutRows(table: SpanTable, scope: Scope, collapse: Collapse, folding: Folding | null): Rows {
  const { depth, subtreeEnd } = table;
  const { matches } = scope;
  const [from, to] = scopeBounds(table, scope);
  const flipped = new Uint8Array(table.count);
  for (const span of collapse.flipped) flipped[span] = 1;
  const isCollapsed = (span: SpanIndex): boolean =>
    depth[span] >= collapse.depth !== (flipped[span] === 1) && hasChildren(table, span);

  const spans = new Int32Array(to - from);
  const folds = new Map<SpanIndex, Fold>();
  const keptOpen = new Set(folding?.unfolded);
  // For each depth, where the last run that was looked at ends, so that no run is looked at twice.
  const runEnds: SpanIndex[] = [];
  // An unfolded run of minor spans shows all that is in it, so that every span is one click away.
  let openUntil = 0;
  let count = 0;
  for (let span = from; span < to;) {
    if (matches && !matches[span] && span !== scope.root) {
      span = subtreeEnd[span];
      continue;
    }
    spans[count++] = span;
    if (folding && span >= openUntil && !(span < runEnds[depth[span] - depth[from]])) {
      const run =
        'calls' in folding
          ? runOfLikeSiblings(table, span, to, matches, folding.calls)
          : runOfMinorSiblings(table, span, to, folding.matters);
      const savesRows = run.kind === 'like' ? run.count >= MIN_LIKE_SIBLINGS : run.end - span > 1;
      runEnds[depth[span] - depth[from]] = run.end;
      if (savesRows && !keptOpen.has(span)) {
        folds.set(span, run);
        span = run.end;
        continue;
      }
      if (run.kind === 'minor') openUntil = run.end;
    }
    span = isCollapsed(span) ? subtreeEnd[span] : span + 1;
  }
  return { spans: spans.subarray(0, count), folds, isCollapsed };
}

export function toggled(list: readonly SpanIndex[], span: SpanIndex): SpanIndex[] {
  return list.includes(span) ? list.filter((other) => other !== span) : [...list, span];
}

/** `collapse` with every ancestor of `span` expanded. The same object if they all were. */
export function withAncestorsExpanded(table: SpanTable, collapse: Collapse, span: SpanIndex): Collapse {
  const flipped = new Set(collapse.flipped);
  let changed = false;
  for (let above = table.parent[span]; above !== NO_SPAN; above = table.parent[above]) {
    if (table.depth[above] >= collapse.depth === flipped.has(above)) continue;
    changed = true;
    if (!flipped.delete(above)) flipped.add(above);
  }
  return changed ? { depth: collapse.depth, flipped: [...flipped] } : collapse;
}

/** Closes the deepest level on show. */
export function collapsedOneLevel(table: SpanTable, { spans, isCollapsed }: Rows): Collapse {
  const deepest = spans.reduce((most, span) => Math.max(most, table.depth[span]), 0);
  const depth = Math.max(table.depth[spans[0]] ?? 0, deepest - 1);
  return { depth, flipped: Array.from(spans.filter((span) => table.depth[span] < depth && isCollapsed(span))) };
}

/** Opens each collapsed row by one level. */
export function expandedOneLevel(table: SpanTable, { spans, isCollapsed }: Rows): Collapse {
  const closed = spans.filter(isCollapsed);
  if (closed.length === 0) return EXPANDED;
  const depth = closed.reduce((least, span) => Math.min(least, table.depth[span]), Infinity) + 1;
  const open = spans.filter((span) => table.depth[span] >= depth && hasChildren(table, span));
  return { depth, flipped: Array.from(open) };
}
