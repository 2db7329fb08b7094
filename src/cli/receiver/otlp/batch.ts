import { asObject, asObjects, asList, type Json, type JsonObject } from '../../../formats/json/values';
import { otlpResource } from '../../../formats/otlp/span';
import { formatCount } from '../../../trace/wording';
import { ApiError } from '../../api/replies';
import { reasonOf } from '../../errors';
import { SPANS, type KeptSignal } from './signals';

/** What items share. Each opening is the JSON of a group up to where its list begins. */
interface Group {
  service: string;
  resourceOpening: string;
  scopeOpening: string;
}

/** A span or a log record as standard OTLP JSON, whatever it arrived as. */
export interface Item {
  /** Either ID is empty for a log record that has none. */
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

/** The spans or the log records of one request. */
export interface Batch {
  signal: KeptSignal;
  items: Item[];
  rejected: Rejection;
  /** As in Zipkin, a span may come in pieces, which are to be merged. */
  hasFragments?: boolean;
}

/** A message can take two bytes to send and fifty to hold, so the size of a body is not limit enough. */
const MAX_MESSAGES = 8_000_000;
const MAX_REJECTED = 10_000;

/** OTLP's own take five, and each level of a list or map in a value takes two or three. */
const MAX_LEVELS = 200;

export const idDigitsOf = (name: string): number => (name === 'traceId' ? 32 : 16);

/** JSON has no number for these, so OTLP spells them as strings. */
export function doubleJson(value: number): number | string {
  if (Object.is(value, -0)) return '-0';
  return Number.isFinite(value) ? value : String(value);
}

/** An ID of zero stands for none. */
const idOf = (id: Json | undefined): string => (typeof id === 'string' && /[^0]/.test(id) ? id : '');

function opening(group: JsonObject, listName: string): string {
  return JSON.stringify({ ...group, [listName]: undefined }).replace(
    /(\{)?\}$/,
    (_, isEmpty) => `${isEmpty ?? ','}"${listName}":[`,
  );
}

/** Collects the items that a decoder meets. Each is turned into text at once, so a request is never one large tree. */
export class BatchBuilder {
  private readonly items: Omit<Item, 'group'>[] = [];
  private readonly rejected: Rejection = { count: 0, reason: '' };
  private messages = 0;

  constructor(readonly signal: KeptSignal) {}

  enterMessage(level: number): void {
    if (level > MAX_LEVELS) throw new Error('a value is nested too deeply');
    if (++this.messages <= MAX_MESSAGES) return;
    throw new ApiError(413, `The request has more than ${formatCount(MAX_MESSAGES)} fields. Send smaller batches.`);
  }

  /** Gives what stands for the item in the decoded request. An invalid item is rejected, and the others are kept. */
  addItem(decode: () => JsonObject): Json {
    try {
      const item = decode();
      const [traceId, spanId] = [idOf(item.traceId), idOf(item.spanId)];
      if (this.signal === SPANS && !(traceId && spanId))
        throw new Error('traceId and spanId must be set, and not to zero');
      return this.items.push({ traceId, spanId, json: JSON.stringify(item) }) - 1;
    } catch (error) {
      if (error instanceof ApiError) throw error;
      this.rejected.reason ||= `A ${this.signal.itemName} is not valid: ${reasonOf(error)}.`;
      if (++this.rejected.count > MAX_REJECTED) throw new ApiError(400, this.rejected.reason);
      return null;
    }
  }

  finish(request: JsonObject): Batch {
    const { signal, rejected } = this;
    const { lists } = signal;
    if (this.items.length === 0 && rejected.count > 0) throw new ApiError(400, rejected.reason);
    const items: Item[] = [];
    for (const ofResource of asObjects(request[lists.resources])) {
      const service = otlpResource(asObject(ofResource.resource)).resource.serviceName;
      const resourceOpening = opening(ofResource, lists.scopes);
      for (const ofScope of asObjects(ofResource[lists.scopes])) {
        const group = { service, resourceOpening, scopeOpening: opening(ofScope, lists.items) };
        for (const at of asList(ofScope[lists.items]))
          if (typeof at === 'number') items.push({ ...this.items[at], group });
      }
    }
    return { signal, items, rejected };
  }
}

/** The list under `resourceSpans` or `resourceLogs`, on one line. */
export function resourcesJson(items: readonly Item[]): string {
  const pieces = ['['];
  let open: Group | undefined;
  for (const { group, json } of items) {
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

/** Runs of items that each take about `length` characters to write, or one item if that takes more. */
export function splitItems(items: readonly Item[], length: number): Item[][] {
  const runs: Item[][] = [];
  let left = 0;
  for (const [at, item] of items.entries()) {
    const { json, group } = item;
    const shared = group === items[at - 1]?.group ? 0 : group.resourceOpening.length + group.scopeOpening.length;
    left -= shared + json.length;
    if (left < 0) {
      runs.push([]);
      left = length - shared - json.length;
    }
    runs.at(-1)!.push(item);
  }
  return runs;
}
