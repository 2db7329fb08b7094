import type { SpanTable } from '../../trace/table';
import { findCompletionPath, type CompletionPath } from './completionPath';
import { findCriticalPath, type CriticalPath } from './criticalPath';

const criticalPaths = new WeakMap<SpanTable, CriticalPath>();
const completionPaths = new WeakMap<SpanTable, CompletionPath | null>();

/** Found once for each table, and freed with it. */
export function criticalPathOf(table: SpanTable): CriticalPath {
  if (!criticalPaths.has(table)) criticalPaths.set(table, findCriticalPath(table));
  return criticalPaths.get(table)!;
}

/** Null unless work goes on well after the reply. */
export function completionPathOf(table: SpanTable): CompletionPath | null {
  if (!completionPaths.has(table)) completionPaths.set(table, findCompletionPath(table, criticalPathOf(table)));
  return completionPaths.get(table)!;
}
