import { Flag } from '../../trace/table';
import { decodeUtf8 } from '../json/bytesCache';
import { attributes, defineLayout, text, traceId, unlessEmpty, value, type Members } from '../json/skim/layout';
import { Place, Read } from '../json/skim/protocol';
import { fromObject, parseExact } from '../json/values';
import { noteOtlpAttribute, otlpAttribute, otlpKind, snakeCase, statusName, WARNINGS_KEY } from './span';

export const attributeIn = fromObject(otlpAttribute);
export const statusFlagsIn = fromObject(({ code }) => (statusName(code) === 'ERROR' ? Flag.Error : 0));
export const kindIn = (bytes: Uint8Array, from: number, to: number): number =>
  otlpKind(parseExact(decodeUtf8(bytes, from, to)));

const MEMBERS: Members = {
  traceId: traceId(Place.TraceId),
  spanId: { read: Read.Id },
  parentSpanId: { read: Read.ParentId },
  startTimeUnixNano: { read: Read.StartNanos },
  endTimeUnixNano: { read: Read.EndNanos },
  name: text(Place.Name),
  kind: value(Place.OwnKind, kindIn),
  attributes: attributes(attributeIn, noteOtlpAttribute, [WARNINGS_KEY]),
  events: unlessEmpty(Place.Flags, Flag.HasEvents),
  links: unlessEmpty(Place.Unusual, 1),
  status: value(Place.Flags, statusFlagsIn),
};

/** What `OtlpScanner` takes from a span, for the skimmer. */
export const OTLP_LAYOUT = defineLayout({
  ...MEMBERS,
  ...Object.fromEntries(Object.entries(MEMBERS).map(([name, member]) => [snakeCase(name), member])),
});
