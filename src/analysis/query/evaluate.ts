import type { Trace } from '../../trace/buildTrace';
import { Flag, Kind, KIND_NAMES, type SpanIndex } from '../../trace/table';
import { keyColumn, NO_VALUE } from '../attributes/attributeColumn';
import { criticalPathOf } from '../criticalPath/cachedPath';
import { findingsOf } from '../findings/findings';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';
import { markAncestors } from '../layout/rows';
import { selfTime } from '../timing/selfTime';
import type { Condition, Query, ValueTest } from './query';
import { spansWithText } from '../search/textSearch';
import { compileTest, ORDERS } from './valueTests';

/** A set of spans: 1 for each that is in it. */
type Spans = Uint8Array;

const TABLE_COST = 0;

/** Orders the parts of a query, so that the costly ones see only the spans that the cheap ones leave undecided. */
function costOf(query: Query): number {
  if (query.type === 'not') return costOf(query.part);
  if ('parts' in query) return query.parts.reduce((most, part) => Math.max(most, costOf(part)), TABLE_COST);
  return query.type === 'text' ? 2 : query.type === 'attribute' ? 1 : TABLE_COST;
}

function without(spans: Spans, others: Spans): Spans {
  const rest = new Uint8Array(spans.length);
  for (let span = 0; span < spans.length; span++) rest[span] = spans[span] & ~others[span];
  return rest;
}

/** Tests the entries of a list of distinct texts, each at most once. */
function cachedTest(
  texts: { length: number; at: (index: number) => string | undefined },
  holds: (text: string) => boolean,
): (index: number) => boolean {
  const known = new Int8Array(texts.length);
  return (index) => (known[index] ||= holds(texts.at(index)!) ? 1 : -1) > 0;
}

/** Each method gives those of its candidates that match. */
class Evaluation {
  constructor(
    private readonly trace: Trace,
    private readonly pace: Pace,
  ) {}

  async select(query: Query, candidates: Spans): Promise<Spans> {
    if (!candidates.includes(1)) return candidates;
    if (query.type === 'not') return without(candidates, await this.select(query.part, candidates));
    if (!('parts' in query)) return this.meeting(query, candidates);
    let undecided = candidates;
    for (const part of query.parts.toSorted((a, b) => costOf(a) - costOf(b))) {
      const matching = await this.select(part, undecided);
      undecided = query.type === 'and' ? matching : without(undecided, matching);
    }
    return query.type === 'and' ? undecided : without(candidates, undecided);
  }

  private async where(candidates: Spans, holds: (span: SpanIndex) => boolean): Promise<Spans> {
    const matching = new Uint8Array(candidates.length);
    await pacedLoop(candidates.length, this.pace, (span) => {
      if (candidates[span] && holds(span)) matching[span] = 1;
    });
    return matching;
  }

  private meeting(condition: Condition, candidates: Spans): Promise<Spans> {
    const { trace } = this;
    const { table } = trace;
    switch (condition.type) {
      case 'text':
        return spansWithText(trace, { terms: [condition.text] }, candidates, this.pace);
      case 'attribute':
        return this.withAttribute(condition.key, condition.test, candidates);
      case 'label':
        return this.withLabel(condition, candidates);
      case 'time': {
        const { field, operator, limit } = condition;
        const holds = ORDERS[operator];
        if (field === 'self') return this.where(candidates, (span) => holds(selfTime(table, span) - limit));
        return this.where(candidates, (span) => holds(table.duration[span] - limit));
      }
      case 'flag': {
        const { field, wanted } = condition;
        if (field === 'error') return this.where(candidates, (span) => !!(table.flags[span] & Flag.Error) === wanted);
        const { onPath } = criticalPathOf(table);
        return this.where(candidates, (span) => (onPath[span] === 1) === wanted);
      }
    }
  }

  private async withLabel({ field, test }: Condition & { type: 'label' }, candidates: Spans): Promise<Spans> {
    const { table } = this.trace;
    const { holds, negated } = compileTest(test);
    if (field === 'finding') {
      const found = new Uint8Array(table.count);
      for (const { id, spans } of await findingsOf(this.trace, this.pace)) {
        if (holds(id)) for (const span of spans) found[span] = 1;
      }
      return this.where(candidates, (span) => (found[span] === 1) !== negated);
    }
    const texts = { service: table.services, name: table.names, kind: KIND_NAMES }[field];
    // OpenTelemetry reads a span without a kind as internal.
    const kindHolds = (kind: string): boolean =>
      holds(kind) || (kind === KIND_NAMES[Kind.Unspecified] && holds(KIND_NAMES[Kind.Internal]));
    const passes = cachedTest(texts, field === 'kind' ? kindHolds : holds);
    const column = table[field];
    return this.where(candidates, (span) => passes(column[span]) !== negated);
  }

  private async withAttribute(key: string, test: ValueTest, candidates: Spans): Promise<Spans> {
    const { indexes, texts, further } = await keyColumn(this.trace, key, candidates, this.pace);
    const { holds, negated } = compileTest(test);
    const [passes, furtherPasses] = [cachedTest(texts, holds), cachedTest(further.texts, holds)];
    const [hasFurther, hasPassingFurther] = [new Uint8Array(indexes.length), new Uint8Array(indexes.length)];
    const { spanOf } = this.trace;
    await pacedLoop(further.records.length, this.pace, (at) => {
      const record = further.records[at];
      hasFurther[record] = 1;
      if (candidates[spanOf[record]] && furtherPasses(further.indexes[at])) hasPassingFurther[record] = 1;
    });
    const matching = new Uint8Array(indexes.length);
    await pacedLoop(spanOf.length, this.pace, (record) => {
      const span = spanOf[record];
      if (!candidates[span]) return;
      const hasDirect = indexes[record] !== NO_VALUE;
      const anyPasses = hasPassingFurther[record] === 1 || (hasDirect && passes(indexes[record]));
      if (negated ? !anyPasses && (hasDirect || hasFurther[record] === 1) : anyPasses) matching[span] = 1;
    });
    return matching;
  }
}

/** A `Match` for each span. If `candidates` is given, only the spans that are 1 in it can match. */
export async function evaluateQuery(
  trace: Trace,
  query: Query,
  pace: Pace = unpaced,
  candidates?: Uint8Array,
): Promise<Uint8Array> {
  const all = candidates?.slice() ?? new Uint8Array(trace.table.count).fill(1);
  return markAncestors(trace.table, await new Evaluation(trace, pace).select(query, all));
}
