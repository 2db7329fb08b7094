import type { Trace } from '../../trace/buildTrace';
import { readRecord, resourceOf } from '../../trace/readSpan';
import { attributeText, type Attribute } from '../../trace/span';
import { Flag, hasFlag, type SpanIndex } from '../../trace/table';
import { mayContain } from './byteFilter';

export type SpanTest = (span: SpanIndex) => boolean;

/** A tag filter of Jaeger's search: compared as text with the attributes of the span, its resource and its events. */
export function hasTag(trace: Trace, key: string, value: string): SpanTest {
  // A span can fail by its status alone, without the attribute.
  if (key === 'error' && (value === 'true' || value === 'false')) {
    return (span) => hasFlag(trace.table, span, Flag.Error) === (value === 'true');
  }
  const isWanted = (attribute: Attribute): boolean => attribute.key === key && attributeText(attribute.value) === value;
  const [mayHaveKey, mayHaveValue] = [mayContain(trace, key), mayContain(trace, value)];
  return (span) => {
    const resource = resourceOf(trace, span);
    if (resource.attributes.some(isWanted) || (key === 'service.name' && resource.serviceName === value)) return true;
    if (!mayHaveKey(trace.recordOf[span]) || !mayHaveValue(trace.recordOf[span])) return false;
    const { attributes, events } = readRecord(trace, span);
    return attributes.some(isWanted) || events.some((event) => event.attributes.some(isWanted));
  };
}
