import { Flag } from '../../trace/table';
import { decodeUtf8 } from '../json/bytesCache';
import {
  attributes,
  defineLayout,
  skipped,
  text,
  traceId,
  unlessEmpty,
  value,
  type Member,
  type Members,
} from '../json/skim/layout';
import { Place, Read } from '../json/skim/protocol';
import type { Groups } from '../json/skim/skimmer';
import { fromObject, parseExact } from '../json/values';
import {
  noteOtlpAttribute,
  otlpAttribute,
  otlpKind,
  otlpResource,
  OTLP,
  scopeAttributes,
  snakeCase,
  statusName,
  WARNINGS_KEY,
} from './span';

export const attributeIn = fromObject(otlpAttribute);
export const statusFlagsIn = fromObject(({ code }) => (statusName(code) === 'ERROR' ? Flag.Error : 0));
export const kindIn = (bytes: Uint8Array, from: number, to: number): number =>
  otlpKind(parseExact(decodeUtf8(bytes, from, to)));

const inBothSpellings = (members: Members): Members => ({
  ...members,
  ...Object.fromEntries(Object.entries(members).map(([name, member]) => [snakeCase(name), member])),
});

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
  ...skipped('flags', 'droppedAttributesCount', 'droppedEventsCount', 'droppedLinksCount'),
};

/** What `OtlpScanner` takes from a span, for the skimmer. */
export const OTLP_LAYOUT = defineLayout(inBothSpellings(MEMBERS));

const scope: Member = {
  read: Read.Shared,
  place: Place.Scope,
  decode: fromObject((object) => ({ attributes: scopeAttributes(object) })),
};

const scopeSpans: Member = {
  read: Read.Groups,
  place: Place.Scope,
  within: inBothSpellings({ spans: { read: Read.Spans, layout: OTLP_LAYOUT }, scope, instrumentationLibrary: scope }),
};

const RESOURCE_GROUP = inBothSpellings({
  resource: { read: Read.Shared, place: Place.Resource, decode: fromObject(otlpResource) },
  scopeSpans,
  instrumentationLibrarySpans: scopeSpans,
});

export const RESOURCE_GROUPS: Groups = { layout: defineLayout(RESOURCE_GROUP), format: OTLP, areDocuments: false };

export const REQUESTS: Groups = {
  layout: defineLayout(
    inBothSpellings({ resourceSpans: { read: Read.Groups, place: Place.Resource, within: RESOURCE_GROUP } }),
  ),
  format: OTLP,
  areDocuments: true,
};
