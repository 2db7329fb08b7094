import type { Dependency } from '../analysis/services/calls';
import { asObjects, asText, type Json } from '../formats/json/values';
import type { TraceInput } from '../formats/readTraces';
import { buildTrace } from '../trace/buildTrace';
import { sameTrace } from '../trace/ids';
import { TraceSet } from '../trace/traceSet';
import { refusal, sentence } from './errors';
import type { Listed, LoadedTrace, SearchHit } from './source';
import { asCount, hitOf } from './summaries';

/** The trace in the reply to a request for it. */
export function traceIn(store: string, traceId: string, input: TraceInput): LoadedTrace | undefined {
  const { parts, serverErrors } = input;
  if (parts.length === 0) {
    const fault = serverErrors.find(({ code, message }) => code !== 404 && !/not found/i.test(message));
    if (fault) throw refusal(store, fault.code || 500, fault.message);
    return undefined;
  }
  const said = serverErrors.map(({ message }) => `${store} reported: ${sentence(message)} Spans may be missing.`);
  const notices = [...input.notices, ...said];
  // A store may know a trace by another ID than the one asked for, such as its lower half.
  const part = parts.find((one) => sameTrace(one.traceId, traceId)) ?? parts[0];
  if (!sameTrace(part.traceId, traceId)) {
    notices.unshift(
      `${store} was asked for trace ${traceId}, but answered with trace ${part.traceId}, which is this one.`,
    );
  }
  return { trace: buildTrace([part]), notices };
}

/** Errors beside results are notices. Errors alone must not pass for "nothing found". */
export function listed<T>(store: string, items: T[], errors: string[], notices: string[] = []): Listed<T> {
  const said = [...new Set(errors)].slice(0, 5);
  if (items.length === 0 && said.length > 0) throw refusal(store, 200, said.join('; '));
  const reported = said.map((message) => `${store} reported: ${sentence(message)} Results may be missing.`);
  return { items, notices: [...notices, ...reported] };
}

export function callsIn(list: Json[]): Dependency[] {
  return asObjects(list).map(({ parent, child, callCount }) => ({
    parent: asText(parent),
    child: asText(child),
    callCount: asCount(callCount),
  }));
}

/** For a search whose reply holds whole traces. */
export function hitsIn(store: string, { parts, notices, serverErrors }: TraceInput): Listed<SearchHit> {
  const errors = serverErrors.map(({ message, traceId }) => (traceId ? `${message} (${traceId})` : message));
  return listed(store, Array.from(new TraceSet(parts), hitOf), errors, notices);
}
