import {
  EVENT_TIME,
  NO_EVENT,
  type AttributeScanner,
  type AttributeVisitor,
  type KeyTest,
} from '../../trace/attributeScan';
import type { Trace } from '../../trace/buildTrace';
import { decodeAt } from '../../trace/readSpan';
import { attributeText, type Attribute } from '../../trace/span';
import type { RecordFormat, RecordIndex } from '../../trace/spanRecords';

/** Spans for which `mayHaveAny` returns false are not decoded. */
export type AttributeReader = (
  trace: Trace,
  records: readonly RecordIndex[],
  visit: AttributeVisitor,
  mayHaveAny?: (record: RecordIndex) => boolean,
) => void;

/**
 * Reads the attributes with some keys, of spans and of their events, as text. It decodes as little as each format allows,
 * and is fastest on many ascending records at a time. One reader serves any number of traces, and is costly to make.
 */
export function attributeReader(wants: KeyTest): AttributeReader {
  const scanners = new WeakMap<RecordFormat, AttributeScanner | null>();
  const wantedOfScope = new WeakMap<readonly Attribute[], Attribute[]>();
  const isWanted = ({ key }: Attribute): boolean => wants(key);
  const wantsTimes = wants(EVENT_TIME);

  function scannerOf(format: RecordFormat): AttributeScanner | null {
    if (!scanners.has(format)) scanners.set(format, format.attributeScanner?.(wants) ?? null);
    return scanners.get(format)!;
  }

  function decode(trace: Trace, record: RecordIndex, visit: AttributeVisitor): void {
    const { attributes, events } = decodeAt(trace, record);
    for (const { key, value } of attributes.filter(isWanted)) visit(record, NO_EVENT, key, attributeText(value));
    events.forEach(({ time, attributes }, event) => {
      if (wantsTimes) visit(record, event, EVENT_TIME, String(time ?? ''));
      for (const { key, value } of attributes.filter(isWanted)) visit(record, event, key, attributeText(value));
    });
  }

  function visitScope(shared: readonly Attribute[], record: RecordIndex, visit: AttributeVisitor): void {
    let wanted = wantedOfScope.get(shared);
    if (!wanted) wantedOfScope.set(shared, (wanted = shared.filter(isWanted)));
    for (const { key, value } of wanted) visit(record, NO_EVENT, key, attributeText(value));
  }

  return (trace, wanted, visit, mayHaveAny) => {
    const { records, fragments, logs } = trace;
    const undecoded: RecordIndex[] = [];
    for (let at = 0; at < wanted.length;) {
      const { format } = records.originOf(wanted[at]);
      const scan = scannerOf(format);
      const plain: RecordIndex[] = [];
      for (; at < wanted.length && records.originOf(wanted[at]).format === format; at++) {
        const record = wanted[at];
        const isInOnePlace = !(fragments.size > 0 && fragments.has(record)) && !logs?.has(record);
        (scan && isInOnePlace ? plain : undecoded).push(record);
      }
      const left = scan ? scan(records, plain, visit) : [];
      const isLeft = left.length > 0 ? new Set(left) : undefined;
      for (const record of plain) {
        const shared = records.originOf(record).attributes;
        if (isLeft?.has(record)) undecoded.push(record);
        else if (shared.length > 0) visitScope(shared, record, visit);
      }
    }
    for (const record of undecoded) if (mayHaveAny?.(record) ?? true) decode(trace, record, visit);
  };
}
