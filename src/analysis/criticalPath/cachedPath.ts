import type { SpanTable } from '../../trace/table';
import { findCriticalPath, type CriticalPath } from './criticalPath';

const paths = new WeakMap<SpanTable, CriticalPath>();

/** Found once for each table, and freed with it. */
export function criticalPathOf(table: SpanTable): CriticalPath {
  const path = paths.get(table) ?? findCriticalPath(table);
  paths.set(table, path);
  return path;
}
