import type { Trace } from '../../trace/buildTrace';
import { readRecord } from '../../trace/readSpan';
import { spellingsOf } from '../../trace/renamedKeys';
import { attributeText } from '../../trace/span';
import {
  hasChildren,
  isAsync,
  Kind,
  nameOf,
  NO_SPAN,
  serviceOf,
  type SpanIndex,
  type SpanTable,
} from '../../trace/table';
import { isInOtherService, isLeafLike, isOutgoing } from '../criticalPath/steps';
import { mayHaveKeyWord } from '../search/byteFilter';
import { commandShape, nameShape, pathShape, queryShape, routeShape, splitUrl } from './shapes';

/** What a span does, without its arguments. Spans that agree in all of this are the same call. */
export interface Call {
  /** `local` work asks nothing of another process. */
  type: 'database' | 'remote' | 'local';
  service: string;
  /** Who is asked: a service, or else a host or a kind of database. It is `service` for the far side of a call. */
  callee: string;
  /** The query's shape, the method and route, or else the span's name. */
  action: string;
}

/** For each field, the most informative key comes first. */
const KEYS = {
  statement: [...spellingsOf('db.query.text'), 'sql.query'],
  querySummary: ['db.query.summary'],
  table: spellingsOf('db.collection.name'),
  database: [...spellingsOf('db.system.name'), 'db.type'],
  method: spellingsOf('http.request.method'),
  route: ['http.route', 'url.template'],
  url: [...spellingsOf('url.full'), 'url.path', 'http.target', 'http.path'],
  host: ['server.address', 'net.peer.name', 'http.host', 'peer.hostname'],
  subject: [
    'rpc.method',
    'graphql.operation.name',
    'messaging.destination.template',
    ...spellingsOf('messaging.destination.name'),
    'gen_ai.tool.name',
    'ai.toolCall.name',
    'tool.name',
  ],
};

const KEY_VALUE_STORE = /redis|valkey|memcache/i;
const SQL = /^(SELECT|INSERT|UPDATE) \S|^DELETE [^/\s]/;
/** A name that says no more than the method, or that a request was made. */
export const BARE_HTTP_NAME = /^(https?[ ._]?)?(client|request|get|post|put|patch|delete|head|options)?$/i;

type Field = keyof typeof KEYS;
type Texts = Record<Field, string> & { isQuery: boolean; isRequest: boolean };

const FIELDS = Object.keys(KEYS) as Field[];
const FIELD_OF = new Map(FIELDS.flatMap((field) => KEYS[field].map((key, rank) => [key, { field, rank }] as const)));
const NO_TEXTS = {
  ...Object.fromEntries(FIELDS.map((field) => [field, ''])),
  isQuery: false,
  isRequest: false,
} as Texts;

/** Every key above has one of these before a dot. */
const mayDescribeCall = mayHaveKeyWord('db sql http url rpc server peer graphql messaging tool toolCall'.split(' '));

function textsOf(trace: Trace, span: SpanIndex): Texts {
  if (!mayDescribeCall(trace, trace.recordOf[span])) return NO_TEXTS;
  const texts = { ...NO_TEXTS };
  const ranks = new Map<Field, number>();
  for (const { key, value } of readRecord(trace, span).attributes) {
    texts.isQuery ||= /^(db|sql)\./.test(key);
    texts.isRequest ||= /^(http|url|rpc)\./.test(key);
    const known = FIELD_OF.get(key);
    if (!known || known.rank >= (ranks.get(known.field) ?? Infinity)) continue;
    ranks.set(known.field, known.rank);
    const text = attributeText(value);
    // Some servers record a path without its first slash.
    texts[known.field] = key.endsWith('.path') && /^[\w-]+(\/|$)/.test(text) ? `/${text}` : text;
  }
  return texts;
}

/** The span that answers a call: a server, or another service's span. `NO_SPAN` if none was recorded under it. */
export function calleeSpanOf(table: SpanTable, span: SpanIndex): SpanIndex {
  const { kind, subtreeEnd } = table;
  // A span that does not say that it is a client counts only if all that it holds is another service's server.
  const isClient = kind[span] === Kind.Client;
  if (!isClient && (kind[span] > Kind.Internal || table.parent[span] === NO_SPAN)) return NO_SPAN;
  for (let child = span + 1; child < subtreeEnd[span]; child = subtreeEnd[child]) {
    const [isServer, isRemote] = [kind[child] === Kind.Server, isInOtherService(table, child)];
    const isOnly = child === span + 1 && subtreeEnd[child] === subtreeEnd[span];
    const answers = isClient ? isServer || (isRemote && kind[child] !== Kind.Consumer) : isServer && isRemote && isOnly;
    if (answers && !isAsync(table, child)) return child;
  }
  return NO_SPAN;
}

/** Adds what a name leaves out, such as the table, the queue or the tool. */
const including = (name: string, part: string): string =>
  name.toLowerCase().includes(part.toLowerCase()) ? name : `${name} ${part}`.trim();

function queryOf(name: string, { statement, querySummary, table, database }: Texts): string {
  if (!statement) return including(querySummary || (SQL.test(name) ? queryShape(name) : name), table);
  if (KEY_VALUE_STORE.test(database)) return commandShape(statement);
  // A document store's statement is only the arguments.
  return /^\s*[{[]/.test(statement) ? `${including(name, table)} ${queryShape(statement)}` : queryShape(statement);
}

/** `GET /price/{id}`, or the empty string for a span that has no route or URL. A catch-all route says too little. */
function endpointOf(name: string, { method, route, url }: Texts): string {
  if (route === '' && url === '') return '';
  const path = (route === '' || route.endsWith('*') ? pathShape(splitUrl(url).path) : '') || routeShape(route);
  if (!path) return '';
  const verb = method || (BARE_HTTP_NAME.exec(name)?.[2] ?? '');
  return `${verb.toUpperCase()} ${path}`.trim();
}

function actionOf(name: string, texts: Texts, isCall: boolean): string {
  const endpoint = endpointOf(name, texts);
  const isBare = BARE_HTTP_NAME.test(name) || name.endsWith('*') || name.includes('://');
  if (endpoint && isBare) return endpoint;
  const named = including(nameShape(name), texts.subject);
  // A client's name, such as `fetch`, may stand for many URLs. A server's is its route or its handler.
  return endpoint && isCall && !named.includes('/') ? `${named} ${endpoint}` : named;
}

export function readCall(trace: Trace, span: SpanIndex): Call {
  const { table } = trace;
  const texts = textsOf(trace, span);
  const [name, service] = [nameOf(table, span).trim(), serviceOf(table, span)];
  const peer = table.peers[table.peer[span]];
  const isFarSide = isInOtherService(table, span) && table.kind[span] !== Kind.Consumer;

  const isQuery = texts.isQuery || (SQL.test(name) && !hasChildren(table, span));
  if (isQuery) {
    return {
      type: 'database',
      service,
      callee: isFarSide ? service : peer || texts.database,
      action: queryOf(name, texts),
    };
  }

  const calleeSpan = calleeSpanOf(table, span);
  if (calleeSpan !== NO_SPAN) {
    // Only the server knows which parts of the URL are parameters.
    const theirName = nameOf(table, calleeSpan).trim();
    const theirTexts = textsOf(trace, calleeSpan);
    const [ours, theirs] = [actionOf(name, texts, true), actionOf(theirName, theirTexts, false)];
    const isVague = (action: string): boolean => BARE_HTTP_NAME.test(action) || action.endsWith('*');
    const verb = theirs.startsWith('/') ? (texts.method || (BARE_HTTP_NAME.exec(name)?.[2] ?? '')).toUpperCase() : '';
    const isGeneral = isVague(ours) || texts.url !== '' || !ours.includes('/');
    const action = isGeneral && !isVague(theirs) ? `${verb} ${theirs}`.trim() : ours;
    return { type: 'remote', service, callee: serviceOf(table, calleeSpan), action };
  }

  const receives = table.kind[span] === Kind.Server || table.kind[span] === Kind.Consumer;
  // Without a kind, only a leaf is known to be the client of the request that it describes.
  const mayBeClient = table.parent[span] !== NO_SPAN && !isFarSide && isLeafLike(table, span);
  const isCall = !receives && (isOutgoing(table, span) || (mayBeClient && texts.isRequest));
  const target = isCall ? peer || splitUrl(texts.url).host || texts.host : '';
  return {
    type: isCall || isFarSide ? 'remote' : 'local',
    service,
    callee: isFarSide && !(isOutgoing(table, span) && target) ? service : target,
    action: actionOf(name, texts, isCall || (isFarSide && !receives)),
  };
}
