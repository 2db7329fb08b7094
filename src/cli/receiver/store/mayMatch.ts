import { mayContain } from '../../../analysis/search/byteFilter';
import { durationBounds, type TraceQuery } from '../../../sources/query';
import type { TracePart } from '../../../trace/joinParts';
import { attributeText } from '../../../trace/span';
import type { RecordIndex, SpanRecords } from '../../../trace/spanRecords';
import { Flag, UNKNOWN_SERVICE } from '../../../trace/table';
import { DAY, MICROSECOND } from '../../../trace/time';

type RecordTest = (record: RecordIndex) => boolean;

function mayHaveTag(records: SpanRecords, key: string, value: string): RecordTest {
  if (key === 'error' && (value === 'true' || value === 'false')) {
    return (record) => ((records.flags[record] & Flag.Error) !== 0) === (value === 'true');
  }
  const [mayHaveKey, mayHaveValue] = [key, value].map((text) => mayContain({ records, fragments: new Map() }, text));
  return (record) => {
    const { serviceName, attributes } = records.originOf(record).resource;
    if (key === 'service.name' && serviceName === value) return true;
    if (attributes.some((one) => one.key === key && attributeText(one.value) === value)) return true;
    return mayHaveValue(record) && mayHaveKey(record);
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
  const tagTests = new Map<SpanRecords, RecordTest[]>();
  const mayHaveTags = (records: SpanRecords, record: RecordIndex): boolean => {
    if (!tagTests.has(records)) {
      // Traces are searched roughly in the order of their batches, so the earlier tests are of little more use.
      if (tagTests.size > 100) tagTests.clear();
      tagTests.set(
        records,
        tags.map(([key, value]) => mayHaveTag(records, key, value)),
      );
    }
    return tagTests.get(records)!.every((test) => test(record));
  };
  return ({ records, members }) =>
    members.some((record) => {
      if (records.flags[record] & Flag.Fragment) return true;
      if (service && (records.originOf(record).resource.serviceName || UNKNOWN_SERVICE) !== service) return false;
      if (operation && records.nameOf(record) !== operation) return false;
      const duration = records.duration[record];
      // The table stretches an anchor, and repairs a duration that cannot be.
      const isSettled = duration > MICROSECOND && duration < 365 * DAY;
      if (isSettled && (duration < minDuration || duration > maxDuration)) return false;
      return tags.length === 0 || mayHaveTags(records, record);
    });
}
