import type { Trace } from '../../trace/buildTrace';
import { readRecord } from '../../trace/readSpan';
import { attributeText, findAttribute, type Attribute } from '../../trace/span';
import { Flag, Kind, labelOf, type SpanIndex, type SpanTable } from '../../trace/table';

/** What a span asks of something outside its process. */
export interface Call {
  /** A turn of a model or an agent needs the result of the one before, so it is never a call that could be batched. */
  type: 'database' | 'remote' | 'model' | 'none';
  /** The same for calls that differ only in their arguments. Empty if the spans do not say. */
  shape: string;
}

/** A call is often wrapped in a span or two of the caller's own. */
const MOST_SPANS_READ = 4;
const MOST_SPANS_OF_A_TURN = 200;
const LONGEST_SHAPE = 500;

const STATEMENT_KEYS = ['db.query.text', 'db.statement', 'sql.query'];
const URL_KEYS = ['url.template', 'url.full', 'http.url', 'http.path', 'http.target'];

function firstText(attributes: Attribute[], keys: string[]): string {
  const found = keys.map((key) => findAttribute(attributes, key)).find(Boolean);
  return attributeText(found?.value ?? null).slice(0, LONGEST_SHAPE);
}

const statementShape = (statement: string): string =>
  statement.replace(/'[^']*'|(?<![\w$])\d[\w.-]*|(?<=:)[\w-]+/g, '?');

const urlShape = (url: string): string =>
  url.split(/[?#]/, 1)[0].replace(/(?<=[^/]\/)[^/]+/g, (part) => (/\d/.test(part) ? '?' : part));

function leavesProcess(table: SpanTable, span: SpanIndex): boolean {
  const kind = table.kind[span];
  if (kind === Kind.Client || kind === Kind.Producer || table.peer[span] > 0) return true;
  return kind !== Kind.Consumer && table.service[span] !== table.service[table.parent[span]];
}

/** `span` must have a parent. */
export function callOf(trace: Trace, span: SpanIndex): Call {
  const { table } = trace;
  const within = (most: number): number => Math.min(span + most, table.subtreeEnd[span]);
  if (table.flags.subarray(span, within(MOST_SPANS_OF_A_TURN)).some((flags) => flags & Flag.Agent)) {
    return { type: 'model', shape: '' };
  }
  const spans = Array.from({ length: within(MOST_SPANS_READ) - span }, (_, offset) => span + offset);
  const records = spans.map((one) => readRecord(trace, one).attributes);
  const has = (attributes: Attribute[], pattern: RegExp): boolean => attributes.some(({ key }) => pattern.test(key));
  const at = spans.findIndex((one, i) => leavesProcess(table, one) || has(records[i], /^(db|sql|http|url|rpc)\./));
  if (at < 0) return { type: 'none', shape: '' };
  const attributes = records[at];
  if (has(attributes, /^(db|sql)\./)) {
    return { type: 'database', shape: statementShape(firstText(attributes, STATEMENT_KEYS)) };
  }
  const callee = spans.slice(at + 1).find((one) => table.service[one] !== table.service[spans[at]]);
  const target = urlShape(firstText(attributes, URL_KEYS)) || table.peers[table.peer[spans[at]]];
  return { type: 'remote', shape: callee === undefined ? target : labelOf(table, callee) };
}
