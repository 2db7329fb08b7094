import { asObject, asObjects, asList, type Json, type JsonObject } from '../../../formats/json/values';
import { otlpResource } from '../../../formats/otlp/span';
import { formatCount } from '../../../trace/wording';
import { ApiError } from '../../api/replies';
import { reasonOf } from '../../errors';

/** What spans share. Each opening is the JSON of a group up to where its list begins. */
interface Group {
  service: string;
  resourceOpening: string;
  scopeOpening: string;
}

/** A span as standard OTLP JSON, whatever it arrived as. */
export interface ReceivedSpan {
  traceId: string;
  spanId: string;
  json: string;
  group: Group;
}

export interface Rejection {
  count: number;
  /** Empty if there is nothing to say. */
  reason: string;
}

/** The spans of one request. */
export interface Batch {
  spans: ReceivedSpan[];
  rejected: Rejection;
}

/** A message can take two bytes to send and fifty to hold, so the size of a body is not limit enough. */
const MOST_MESSAGES = 5_000_000;
const MOST_REJECTED = 10_000;

/** OTLP's own take five, and each level of a list or map in a value takes two or three. */
const MOST_LEVELS = 200;

export const idDigitsOf = (name: string): number => (name === 'traceId' ? 32 : 16);

/** JSON has no number for these, so OTLP spells them as strings. */
export function doubleJson(value: number): number | string {
  if (Object.is(value, -0)) return '-0';
  return Number.isFinite(value) ? value : String(value);
}

const isSet = (id: Json | undefined): id is string => typeof id === 'string' && /[^0]/.test(id);

function opening(group: JsonObject, listName: string): string {
  return JSON.stringify({ ...group, [listName]: undefined }).replace(
    /(\{)?\}$/,
    (_, isEmpty) => `${isEmpty ?? ','}"${listName}":[`,
  );
}

/** Collects the spans that a decoder meets. Each is turned into text at once, so a request is never one large tree. */
export class BatchBuilder {
  private readonly spans: Omit<ReceivedSpan, 'group'>[] = [];
  private readonly rejected: Rejection = { count: 0, reason: '' };
  private messages = 0;

  enterMessage(level: number): void {
    if (level > MOST_LEVELS) throw new Error('a value is nested too deeply');
    if (++this.messages <= MOST_MESSAGES) return;
    throw new ApiError(413, `The request has more than ${formatCount(MOST_MESSAGES)} fields. Send smaller batches.`);
  }

  /** Gives what stands for the span in the decoded request. One that is not valid costs only itself. */
  addSpan(decode: () => JsonObject): Json {
    try {
      const span = decode();
      const { traceId, spanId } = span;
      if (!isSet(traceId) || !isSet(spanId)) throw new Error('traceId and spanId must be set, and not to zero');
      return this.spans.push({ traceId, spanId, json: JSON.stringify(span) }) - 1;
    } catch (error) {
      if (error instanceof ApiError) throw error;
      this.rejected.reason ||= `A span is not valid: ${reasonOf(error)}.`;
      if (++this.rejected.count > MOST_REJECTED) throw new ApiError(400, this.rejected.reason);
      return null;
    }
  }

  finish(request: JsonObject): Batch {
    const { rejected } = this;
    if (this.spans.length === 0 && rejected.count > 0) throw new ApiError(400, rejected.reason);
    const spans: ReceivedSpan[] = [];
    for (const ofResource of asObjects(request.resourceSpans)) {
      const service = otlpResource(asObject(ofResource.resource)).resource.serviceName;
      const resourceOpening = opening(ofResource, 'scopeSpans');
      for (const ofScope of asObjects(ofResource.scopeSpans)) {
        const group = { service, resourceOpening, scopeOpening: opening(ofScope, 'spans') };
        for (const at of asList(ofScope.spans)) if (typeof at === 'number') spans.push({ ...this.spans[at], group });
      }
    }
    return { spans, rejected };
  }
}

/** The list under `resourceSpans`, on one line. */
export function resourceSpansJson(spans: readonly ReceivedSpan[]): string {
  const pieces = ['['];
  let open: Group | undefined;
  for (const { group, json } of spans) {
    if (group.resourceOpening !== open?.resourceOpening) {
      pieces.push(open ? ']}]},' : '', group.resourceOpening, group.scopeOpening);
    } else if (group.scopeOpening !== open.scopeOpening) pieces.push(']},', group.scopeOpening);
    else pieces.push(',');
    pieces.push(json);
    open = group;
  }
  pieces.push(open ? ']}]}]' : ']');
  return pieces.join('');
}

/** Runs of spans that each take about `length` characters to write, or one span if that takes more. */
export function splitSpans(spans: readonly ReceivedSpan[], length: number): ReceivedSpan[][] {
  const runs: ReceivedSpan[][] = [];
  let left = 0;
  for (const [at, span] of spans.entries()) {
    const { json, group } = span;
    const shared = group === spans[at - 1]?.group ? 0 : group.resourceOpening.length + group.scopeOpening.length;
    left -= shared + json.length;
    if (left < 0) {
      runs.push([]);
      left = length - shared - json.length;
    }
    runs.at(-1)!.push(span);
  }
  return runs;
}
