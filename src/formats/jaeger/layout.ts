import { Flag } from '../../trace/table';
import { isFollowsFrom, jaegerAttribute, jaegerResource } from './span';
import { unquote } from '../json/bytesCache';
import { OPEN_OBJECT } from '../json/scanner';
import { attributes, defineLayout, text, traceId, unlessEmpty, value } from '../json/skim/layout';
import { Place, Read } from '../json/skim/protocol';
import { fromObject } from '../json/values';

export const tagIn = fromObject(jaegerAttribute);
export const processIn = fromObject(jaegerResource);

/** What `JaegerScanner` takes from a span, for the skimmer. */
export const JAEGER_LAYOUT = defineLayout({
  traceID: traceId(Place.TraceId),
  spanID: { read: Read.Id },
  operationName: text(Place.Name),
  references: {
    read: Read.References,
    within: {
      refType: text(Place.FollowsFrom, (...range) => Number(isFollowsFrom(unquote(...range)))),
      traceID: traceId(Place.ReferenceTraceId),
      spanID: { read: Read.ReferenceId },
    },
  },
  parentSpanID: text(Place.Unusual, (_, from, to) => to - from),
  tag: value(Place.Unusual, () => 1),
  serviceTags: value(Place.Unusual, () => 1),
  startTime: { read: Read.StartMicros },
  duration: { read: Read.DurationMicros },
  tags: attributes(tagIn, (head, tag) => head.noteAttribute(tag)),
  logs: unlessEmpty(Place.Flags, Flag.HasEvents),
  warnings: unlessEmpty(Place.Flags, Flag.HasWarnings),
  processID: text(Place.ProcessId),
  process: value(Place.Process, (bytes, from, to) =>
    bytes[from] === OPEN_OBJECT ? { resource: processIn(bytes, from, to) } : undefined,
  ),
});
