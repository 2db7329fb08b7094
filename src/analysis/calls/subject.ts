import type { Trace } from '../../trace/buildTrace';
import { nameOf, type SpanIndex } from '../../trace/table';
import { actionLabel } from './calls';
import { BARE_HTTP_NAME, calleeSpanOf, readCall } from './readCall';

/** What a name such as `GET` or `SELECT` leaves out. Either part may be empty. */
export interface Subject {
  /** The route, the table or the key. */
  text: string;
  /** The host that a request went to, if that sent no span. */
  host: string;
  /** All of what the call does. */
  action: string;
}

/** A verb, perhaps with the name of the database, as older conventions have it. */
const BARE_QUERY_NAME = /^[\w.:-]+( \S+)?$/;
const TABLE = /\b(?:from|into|update|table(?: if(?: not)? exists)?) (?!\()([^\s,;()]+)/i;
const SQL_VERB = /^\(?(select|insert|update|delete|with|merge|create|alter|drop|truncate)\b/i;

/** The outermost query's, or else that of a subquery. */
function tableOf(query: string): string {
  const outer = query.replace(/\([^()]*\)/g, '()');
  return (TABLE.exec(outer) ?? TABLE.exec(query))?.[1].replace(/["`[\]]/g, '') ?? '';
}

const wordsOf = (text: string): string[] => text.toLowerCase().split(/[\s.:]/);

/** The action without the name that it begins with. */
const beyond = (name: string, action: string): string =>
  `${action} `.toLowerCase().startsWith(`${name.toLowerCase()} `) ? action.slice(name.length + 1) : action;

export function subjectOf(trace: Trace, span: SpanIndex): Subject | undefined {
  const name = nameOf(trace.table, span).trim();
  const isBareRequest = BARE_HTTP_NAME.test(name);
  if (!isBareRequest && !BARE_QUERY_NAME.test(name)) return undefined;
  const call = readCall(trace, span);
  const action = actionLabel(call);
  if (call.type === 'database') {
    const table = SQL_VERB.test(call.action) ? tableOf(call.action) : '';
    if (table ? wordsOf(name).includes(wordsOf(table).at(-1)!) : name.includes(' ')) return undefined;
    return { text: table || beyond(name, action), host: '', action };
  }
  if (!isBareRequest) return undefined;
  const isUnanswered = call.callee !== call.service && calleeSpanOf(trace.table, span) < 0;
  return {
    text: beyond(name.split(/[ ._]/).at(-1)!, beyond(name, action)),
    host: isUnanswered ? call.callee : '',
    action,
  };
}
