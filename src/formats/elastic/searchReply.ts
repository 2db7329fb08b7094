import { formatCount } from '../../trace/wording';
import type { EnvelopeReader } from '../format';
import { KeySet } from '../json/keySet';
import { eachElement, eachMember } from '../json/reading';
import { OPEN_LIST } from '../json/scanner';
import { asObject, asText, isObject, type Json } from '../json/values';

const HITS_KEYS = new KeySet(['total', 'hits'] as const);

/** A reply of Elasticsearch or OpenSearch to `_search`. */
export const searchReply: EnvelopeReader = (reading) => {
  const { json, sink } = reading;
  const spansBefore = sink.records.count;
  const said: Record<string, Json> = {};
  let hits = 0;

  async function read(key: string): Promise<unknown> {
    if (key !== 'hits') return (said[key] = await json.whole(() => json.value()));
    if ((await json.whole(() => json.peek())) !== OPEN_LIST) return eachMember(json, HITS_KEYS, read);
    // Two replies may have found the same span.
    sink.records.currentDocument++;
    return eachElement(json, () => (hits++, reading.readValue()));
  }

  function end(): void {
    if (sink.records.count === spansBefore) return;
    const { value, relation } = isObject(said.total) ? said.total : { value: said.total, relation: 'eq' };
    const total = Number(asText(value));
    if (total > hits) {
      const share = `${formatCount(hits)} of ${relation === 'gte' ? 'at least ' : ''}${formatCount(total)} hits`;
      sink.notices.push(`is one page of a search, with ${share}, so spans may be missing`);
    }
    if (said.timed_out === true || Number(asText(asObject(said._shards).failed)) > 0) {
      sink.notices.push('is the reply to a search that timed out or failed in part, so spans may be missing');
    }
  }

  return { read, end };
};
