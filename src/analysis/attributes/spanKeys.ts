import type { Trace } from '../../trace/buildTrace';
import { readRecord, resourceOf } from '../../trace/readSpan';
import { Kind, KIND_NAMES } from '../../trace/table';
import { attributeColumn, NO_VALUE, type AttributeColumn } from './attributeColumn';
import { ranksOf } from '../common/order';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';

export type AttributeKey = `attribute:${string}`;

/** Something by which spans are grouped or sorted. */
export type SpanKey = 'service' | 'name' | 'kind' | AttributeKey;

export const byAttribute = (key: string): AttributeKey => `attribute:${key}`;
export const isByAttribute = (text: string): text is AttributeKey => text.startsWith('attribute:');

/** Without the prefix that an attribute has. */
export const plainKey = (key: string): string => key.replace(/^attribute:/, '');

export async function valuesOf(trace: Trace, key: SpanKey, pace: Pace = unpaced): Promise<AttributeColumn> {
  const { table } = trace;
  if (key === 'service') return { indexes: table.service, values: table.services };
  if (key === 'name') return { indexes: table.name, values: table.names };
  if (key !== 'kind') return attributeColumn(trace, plainKey(key), pace);
  // As in queries, a span without a kind is internal.
  return { indexes: new Int32Array(table.kind).map((kind) => kind || Kind.Internal), values: [...KIND_NAMES] };
}

/** A sort key for each entry of a column. Those without a value have NaN, which sorts last. */
export function rankerOf({ indexes, values }: AttributeColumn): (at: number) => number {
  const ranks = ranksOf(values);
  return (at) => (indexes[at] === NO_VALUE ? NaN : ranks[indexes[at]]);
}

/** Decoding every span of a large trace just to list its keys would take too long. A rare key may be missed. */
const SAMPLED_SPANS = 3000;

/** The keys that `valuesOf` has values for, so none that only events have. From a sample, if the trace is large. */
export async function attributeKeysOf(trace: Trace, pace: Pace = unpaced): Promise<string[]> {
  const { count, name } = trace.table;
  const step = Math.ceil(count / SAMPLED_SPANS);
  const [keys, names] = [new Set<string>(), new Set<number>()];
  await pacedLoop(count, pace, (span) => {
    if (span % step !== 0 && (names.has(name[span]) || names.size >= SAMPLED_SPANS)) return;
    names.add(name[span]);
    for (const { key } of [...readRecord(trace, span).attributes, ...resourceOf(trace, span).attributes]) keys.add(key);
  });
  return [...keys].sort();
}
