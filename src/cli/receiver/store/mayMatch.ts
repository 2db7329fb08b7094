import { mayContain } from '../../../analysis/search/byteFilter';
import { durationBounds, type TraceQuery } from '../../../sources/query';
import type { TracePart } from '../../../trace/joinParts';
import { attributeText } from '../../../trace/span';
import type { Row, SpanRows } from '../../../trace/spanRows';
import { Flag, UNKNOWN_SERVICE } from '../../../trace/table';
import { DAY, MICROSECOND } from '../../../trace/time';

type RowTest = (row: Row) => boolean;

function mayHaveTag(rows: SpanRows, key: string, value: string): RowTest {
  if (key === 'error' && (value === 'true' || value === 'false')) {
    return (row) => ((rows.flags[row] & Flag.Error) !== 0) === (value === 'true');
  }
  const [mayHaveKey, mayHaveValue] = [key, value].map((text) => mayContain({ rows, fragments: new Map() }, text));
  return (row) => {
    const { serviceName, attributes } = rows.originOf(row).resource;
    if (key === 'service.name' && serviceName === value) return true;
    if (attributes.some((one) => one.key === key && attributeText(one.value) === value)) return true;
    return mayHaveValue(row) && mayHaveKey(row);
  };
}

/**
 * Tells from the stored columns whether a part may have a span that matches, which is far cheaper than building its
 * trace. It has no false negatives.
 */
export function mayMatch(query: TraceQuery): (part: TracePart) => boolean {
  const { service, operation } = query;
  const [minDuration, maxDuration] = durationBounds(query);
  const tags = Object.entries(query.tags ?? {});
  const tagTests = new Map<SpanRows, RowTest[]>();
  const mayHaveTags = (rows: SpanRows, row: Row): boolean => {
    if (!tagTests.has(rows)) {
      // Traces are searched roughly in the order of their batches, so the earlier tests are of little more use.
      if (tagTests.size > 100) tagTests.clear();
      tagTests.set(
        rows,
        tags.map(([key, value]) => mayHaveTag(rows, key, value)),
      );
    }
    return tagTests.get(rows)!.every((test) => test(row));
  };
  return ({ rows, members }) =>
    members.some((row) => {
      if (rows.flags[row] & Flag.Fragment) return true;
      if (service && (rows.originOf(row).resource.serviceName || UNKNOWN_SERVICE) !== service) return false;
      if (operation && rows.nameOf(row) !== operation) return false;
      const duration = rows.duration[row];
      // The table stretches an anchor, and repairs a duration that cannot be.
      const isSettled = duration > MICROSECOND && duration < 365 * DAY;
      if (isSettled && (duration < minDuration || duration > maxDuration)) return false;
      return tags.length === 0 || mayHaveTags(rows, row);
    });
}
