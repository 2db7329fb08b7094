import { pacedLoop, type Pace } from '../analysis/common/pacing';
import type { Trace } from '../trace/buildTrace';
import { decodeAt } from '../trace/readSpan';
import { attributeText, type Attribute } from '../trace/span';
import type { Origin } from '../trace/spanRecords';
import { PLACEHOLDER } from './redaction/placeholders';

const MAX_FIELDS = 1000;
const MAX_VALUES = 200;
const MAX_VALUE_LENGTH = 500;

export interface Field {
  /** An attribute's key, or a name for one of a span's own fields. */
  name: string;
  /** The distinct values that are more than a placeholder. Long ones are cut. */
  values: string[];
  hasMore: boolean;
}

/** What a reader of an export can see. */
export interface Contents {
  spans: number;
  events: number;
  /** How many values are nothing but a placeholder. */
  placeholders: number;
  fields: Field[];
  hasMoreFields: boolean;
}

const ONLY_PLACEHOLDER = new RegExp(`^${PLACEHOLDER.source}$`);

/** It reads the very trace that is written, so it cannot disagree with the file. */
export async function contentsOf(trace: Trace, pace: Pace): Promise<Contents> {
  const { records, table } = trace;
  const counts = { spans: table.count, events: 0, placeholders: 0, hasMoreFields: false };
  const fields = new Map<string, Set<string>>();
  function add(name: string, value: string): void {
    if (!fields.has(name) && fields.size < MAX_FIELDS) fields.set(name, new Set());
    const values = fields.get(name);
    if (!values) counts.hasMoreFields = true;
    if (ONLY_PLACEHOLDER.test(value)) counts.placeholders++;
    else if (value !== '' && values && values.size <= MAX_VALUES) {
      values.add(value.length > MAX_VALUE_LENGTH ? `${value.slice(0, MAX_VALUE_LENGTH)}…` : value);
    }
  }
  const addAll = (attributes: readonly Attribute[] = []): void =>
    attributes.forEach(({ key, value }) => add(key, attributeText(value)));

  for (const service of table.services) add('Services', service);
  for (const name of table.names) add('Span names', name);
  for (const warning of table.warnings) add('Warnings', warning);
  const origins = new Set<Origin>();
  await pacedLoop(records.count, pace, (record) => {
    const { attributes, events, references, warnings } = decodeAt(trace, record);
    origins.add(records.originOf(record));
    counts.events += events.length;
    for (const holder of [{ attributes }, ...events, ...references]) addAll(holder.attributes);
    for (const warning of warnings) add('Warnings', warning);
  });
  for (const resource of new Set([...origins].map((origin) => origin.resource))) addAll(resource.attributes);
  return {
    ...counts,
    fields: [...fields].map(([name, values]) => ({
      name,
      values: [...values].slice(0, MAX_VALUES),
      hasMore: values.size > MAX_VALUES,
    })),
  };
}
