import { attributeText, findAttribute, type Attribute } from '../span';
import type { RecordIndex } from '../spanRecords';
import type { Nanoseconds } from '../time';
import { Cell, type LogRecords } from './logRecords';

/** A log record on its way to a span. */
export interface PlacedLog {
  records: LogRecords;
  record: RecordIndex;
  /** From the trace's start, or NaN. */
  time: Nanoseconds;
  /** False if it names only the trace, or a span that is not there. */
  isOnItsSpan: boolean;
}

/** An event that the span itself has, by the millisecond since 1970. */
export interface OwnEvent {
  millisecond: number;
  attributes: Attribute[];
}

function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

const largest = <T>(groups: Iterable<T[]>): T[] => [...groups].reduce((a, b) => (b.length > a.length ? b : a));

const documentOf = ({ records, record }: PlacedLog): number => records.get(record, Cell.Document);

const shareDocument = (logs: readonly PlacedLog[]): boolean =>
  logs.every((log) => log.records === logs[0].records && documentOf(log) === documentOf(logs[0]));

function wordsOf(attributes: Attribute[]): string {
  const said = findAttribute(attributes, 'message') ?? findAttribute(attributes, 'event');
  return attributeText(said?.value ?? null);
}

/** A loop can write one line twice at one time, so equal records all stay if one document has them all. */
function ofFullestDocument(equal: PlacedLog[]): PlacedLog[] {
  const inputs = [...groupBy(equal, ({ records }) => records).values()];
  return largest(inputs.flatMap((logs) => [...groupBy(logs, documentOf).values()]));
}

/** Removes the repeats among log records of one millisecond. */
function distinct(logs: PlacedLog[], own: OwnEvent[]): PlacedLog[] {
  const decoded = logs.map((log) => ({ log, attributes: log.records.attributesOf(log.record) }));
  const ownByWords = groupBy(own, ({ attributes }) => wordsOf(attributes));
  return [...groupBy(decoded, ({ attributes }) => wordsOf(attributes))].flatMap(([words, alike]) => {
    // A logger's file and its OTLP export agree only on the words and the millisecond.
    const families = [...groupBy(alike, ({ log }) => log.records.originOf(log.record).format.family).values()].map(
      (family) =>
        [...groupBy(family, ({ log, attributes }) => `${log.time} ${JSON.stringify(attributes)}`).values()].flatMap(
          (equal) => ofFullestDocument(equal.map(({ log }) => log)),
        ),
    );
    return largest(families).slice(ownByWords.get(words)?.length ?? 0);
  });
}

/**
 * Of one span's records, leaves out those that came twice, and those that the span has as events, as it does after an
 * export. Only records that share their millisecond with one from elsewhere are decoded.
 */
export function withoutRepeats(
  logs: PlacedLog[],
  own: OwnEvent[],
  millisecondOf: (log: PlacedLog) => number,
): PlacedLog[] {
  if (own.length === 0 && shareDocument(logs)) return logs;
  const ownByTime = groupBy(own, ({ millisecond }) => millisecond);
  const kept = new Set(
    [...groupBy(logs, millisecondOf)].flatMap(([millisecond, together]) => {
      const events = ownByTime.get(millisecond) ?? [];
      return events.length === 0 && shareDocument(together) ? together : distinct(together, events);
    }),
  );
  return logs.filter((log) => kept.has(log));
}
