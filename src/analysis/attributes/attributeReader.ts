import {
  EVENT_TIME,
  NO_EVENT,
  type AttributeScanner,
  type AttributeVisitor,
  type KeyTest,
} from '../../trace/attributeScan';
import type { Trace } from '../../trace/buildTrace';
import { recordOfRow } from '../../trace/readSpan';
import { attributeText, type Attribute } from '../../trace/span';
import type { RecordFormat, Row } from '../../trace/spanRows';

/** Spans for which `mayHaveAny` returns false are not decoded. */
export type AttributeReader = (
  trace: Trace,
  rows: readonly Row[],
  visit: AttributeVisitor,
  mayHaveAny?: (row: Row) => boolean,
) => void;

/**
 * Reads the attributes with some keys, of spans and of their events, as text. It decodes as little as each format allows,
 * and is fastest on many ascending rows at a time. One reader serves any number of traces, and is costly to make.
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

  function decode(trace: Trace, row: Row, visit: AttributeVisitor): void {
    const { attributes, events } = recordOfRow(trace, row);
    for (const { key, value } of attributes.filter(isWanted)) visit(row, NO_EVENT, key, attributeText(value));
    events.forEach(({ time, attributes }, event) => {
      if (wantsTimes) visit(row, event, EVENT_TIME, String(time ?? ''));
      for (const { key, value } of attributes.filter(isWanted)) visit(row, event, key, attributeText(value));
    });
  }

  function visitScope(shared: readonly Attribute[], row: Row, visit: AttributeVisitor): void {
    let wanted = wantedOfScope.get(shared);
    if (!wanted) wantedOfScope.set(shared, (wanted = shared.filter(isWanted)));
    for (const { key, value } of wanted) visit(row, NO_EVENT, key, attributeText(value));
  }

  return (trace, wanted, visit, mayHaveAny) => {
    const { rows, fragments, logs } = trace;
    const undecoded: Row[] = [];
    for (let at = 0; at < wanted.length;) {
      const { format } = rows.originOf(wanted[at]);
      const scan = scannerOf(format);
      const plain: Row[] = [];
      for (; at < wanted.length && rows.originOf(wanted[at]).format === format; at++) {
        const row = wanted[at];
        const isInOnePlace = !(fragments.size > 0 && fragments.has(row)) && !logs?.has(row);
        (scan && isInOnePlace ? plain : undecoded).push(row);
      }
      const left = scan ? scan(rows, plain, visit) : [];
      const isLeft = left.length > 0 ? new Set(left) : undefined;
      for (const row of plain) {
        const shared = rows.originOf(row).attributes;
        if (isLeft?.has(row)) undecoded.push(row);
        else if (shared.length > 0) visitScope(shared, row, visit);
      }
    }
    for (const row of undecoded) if (mayHaveAny?.(row) ?? true) decode(trace, row, visit);
  };
}
