import type { Trace } from '../../trace/buildTrace';
import { Numbering } from '../../trace/numbering';
import { nameOf, NO_SPAN, serviceOf, type SpanIndex } from '../../trace/table';
import { operationKey } from '../criticalPath/steps';
import { groupBy } from '../common/lists';
import { pacedLoop, type Pace } from '../common/pacing';
import { shortened } from '../common/wording';
import { readCall, type Call } from './readCall';
import { nameShape, withoutColumns } from './shapes';
import { findLikeSiblings } from './siblings';

/** Reading a call decodes its span. Past this many for one question, spans of one service and name count as one call. */
export const MAX_SPANS_READ = 10_000;

const callKey = ({ type, service, callee, action }: Call): string => `${type}\0${service}\0${callee}\0${action}`;

/** The calls of one trace. Each span is read when it is first asked about. */
export class Calls {
  private readonly keys = new Numbering<string>();
  private readonly calls: Call[] = [];
  /** One more than each span's ID, or 0 until it is read. */
  private readonly ids: Int32Array;

  constructor(private readonly trace: Trace) {
    this.ids = new Int32Array(trace.table.count);
  }

  /** A number that spans share if they are the same call. */
  idOf(span: SpanIndex): number {
    if (this.ids[span] === 0) {
      const call = readCall(this.trace, span);
      const id = this.keys.numberOf(callKey(call));
      this.calls[id] ??= call;
      this.ids[span] = id + 1;
    }
    return this.ids[span] - 1;
  }

  of(span: SpanIndex): Call {
    return this.calls[this.idOf(span)];
  }

  /** Groups the spans by call. If there are too many to decode, the names that appear first are the ones decoded. */
  async group(spans: readonly SpanIndex[], pace: Pace): Promise<CallGroup[]> {
    const { table } = this.trace;
    const read: SpanIndex[] = [];
    const unread: CallGroup[] = [];
    for (const like of groupBy(spans, (span) => operationKey(table, span))) {
      const [service, action] = [serviceOf(table, like[0]), nameOf(table, like[0]).trim()];
      if (read.length + like.length <= MAX_SPANS_READ) read.push(...like);
      else unread.push({ spans: like, call: { type: 'local', service, callee: '', action } });
    }
    await pacedLoop(read.length, pace, (at) => this.idOf(read[at]));
    // A service's operation is one group, whether another service called it or its parent is missing.
    const keys = this.calls.map((call) => callKey(asksAnother(call) ? call : { ...call, type: 'local', callee: '' }));
    const groups = groupBy(read, (span) => keys[this.idOf(span)]).map((like) => ({
      spans: like,
      call: this.of(like[0]),
    }));
    return [...groups, ...unread];
  }

  /** For each span a number that it shares with the siblings that are the same call. */
  async amongSiblings(pace: Pace): Promise<Int32Array> {
    const { table } = this.trace;
    const { next, previous } = await findLikeSiblings(table, pace);
    const repeated: SpanIndex[] = [];
    const ids = next.map((_, span) => -1 - span);
    next.forEach((later, span) => (later !== NO_SPAN || previous[span] !== NO_SPAN) && repeated.push(span));
    (await this.group(repeated, pace)).forEach(({ spans }, id) => spans.forEach((span) => (ids[span] = id)));
    return ids;
  }

  /** `from shop to pricing: GET /price/{i}`. A database is plain from its query. */
  direction(span: SpanIndex): string {
    const { table } = this.trace;
    const call = this.of(span);
    const parent = table.parent[span];
    const caller = call.callee === call.service && parent !== NO_SPAN ? serviceOf(table, parent) : call.service;
    const namesCallee = call.callee !== '' && (call.type !== 'database' || caller !== call.service);
    return `from ${shortened(caller)}${namesCallee ? ` to ${shortened(call.callee)}` : ''}: ${actionLabel(call)}`;
  }
}

export interface CallGroup {
  call: Call;
  spans: SpanIndex[];
}

const known = new WeakMap<Trace, Calls>();

export function callsOf(trace: Trace): Calls {
  if (!known.has(trace)) known.set(trace, new Calls(trace));
  return known.get(trace)!;
}

export const actionLabel = ({ type, action }: Call): string =>
  shortened(type === 'database' ? withoutColumns(action) : action);

/** Whether a call says more than its span's name does. */
export const addsToName = ({ action }: Call, name: string): boolean => action !== nameShape(name);

export const asksAnother = ({ type, service, callee }: Call): boolean =>
  type === 'remote' && callee !== '' && callee !== service;

/** `→ pricing: GET /price/{i}`, or `SELECT … FROM items`. */
export const askedOf = (call: Call): string =>
  (asksAnother(call) ? `→ ${shortened(call.callee)}: ` : '') + actionLabel(call);

/** The same after its service: `shop → pricing: GET /price/{i}`, or `shop: SELECT … FROM items`. */
export const callLabel = (call: Call): string =>
  `${shortened(call.service)}${asksAnother(call) ? '' : ':'} ${askedOf(call)}`.trim();
