import type { Trace } from '../../trace/buildTrace';
import { Numbering } from '../../trace/numbering';
import { hasChildren, Kind, nameOf, NO_SPAN, serviceOf, type SpanIndex } from '../../trace/table';
import { actionLabel, callsOf } from '../calls/calls';
import { nameShape } from '../calls/shapes';
import { Dictionary, pairKey } from '../cohort/dictionary';
import { isOutgoing } from '../criticalPath/steps';
import { shortened } from '../common/wording';

/**
 * What spans do, wherever in a trace they are. A request enters a service at a `handler`, and all else is told apart by
 * the handler that it runs under, so one query in two handlers is two operations.
 *
 * - `work` stays in the service.
 * - `link` is a call that a traced service answered, and `peer` one to anything else, such as a database.
 * - `queue` is a message's wait for its consumer, and has no span of its own.
 */
export interface Operation {
  type: 'handler' | 'work' | 'link' | 'peer' | 'queue';
  service: string;
  name: string;
  /** Empty for a handler, for work, and where a call does not say. */
  callee: string;
  /** The number of the handler that this runs under. For a handler, its own number. */
  handler: number;
  /** For a link or a queue, the handler at the other end. */
  target?: number;
}

/** Names that hold IDs would fill memory. Past this many, the new operations of a service count as one. */
const MAX_OPERATIONS = 50_000;
/** More than there can be operations, so that one number can name an operation together with something else. */
export const OPERATION_RANGE = 2 ** 20;
const TYPES = ['handler', 'work', 'link', 'peer', 'queue'];
const OTHERS = '(other operations)';

/** A name such as `GET` or `HTTP POST /*` leaves the route to the attributes. */
export const VAGUE_NAME = /^(https?[ ._]?)?(get|post|put|patch|delete|head|options|request)?$|\*$/i;
/** A span without a kind is still a call if it is named after a query or a request. */
const CALL_NAME = /^(select|insert|update|delete|get|post|put|patch|https?)\b|query|sql/i;

/** Numbers the operations of many traces. It decodes a span only where the table does not tell what it does. */
export class Operations {
  private readonly dictionary = new Dictionary<Operation>();
  private readonly shapes = new Map<string, string>();
  private readonly services = new Numbering<string>();
  /** What `between` gave, by its arguments. */
  private readonly calls = { link: new Map<number, number>(), queue: new Map<number, number>() };

  get all(): readonly Operation[] {
    return this.dictionary.entries;
  }

  handlerOf(trace: Trace, span: SpanIndex, mayDecode: boolean): number {
    const { table } = trace;
    const name = nameOf(table, span);
    const isVague = mayDecode && VAGUE_NAME.test(name);
    const action = isVague ? actionLabel(callsOf(trace).of(span)) : this.shapeOf(name);
    return this.numberOf('handler', serviceOf(table, span), action, '', NO_SPAN);
  }

  /** A call from under the handler `from` that the handler `to` took. */
  between(type: 'link' | 'queue', from: number, to: number): number {
    const known = this.calls[type].get(from * OPERATION_RANGE + to);
    if (known !== undefined) return known;
    const { service, name } = this.all[to];
    const number = this.numberOf(type, this.all[from].service, name, service, from);
    this.all[number].target = to;
    if (this.calls[type].size < MAX_OPERATIONS) this.calls[type].set(from * OPERATION_RANGE + to, number);
    return number;
  }

  /** For a span that is neither a handler nor answered by one. */
  under(handler: number, trace: Trace, span: SpanIndex, mayDecode: boolean): number {
    const { table } = trace;
    const [{ service }, name] = [this.all[handler], nameOf(table, span)];
    const mayBeCall =
      isOutgoing(table, span) ||
      (table.kind[span] === Kind.Unspecified && !hasChildren(table, span) && CALL_NAME.test(name));
    const call = mayBeCall && mayDecode ? callsOf(trace).of(span) : undefined;
    return call && call.type !== 'local'
      ? this.numberOf('peer', service, actionLabel(call), call.callee, handler)
      : this.numberOf('work', service, this.shapeOf(name), '', handler);
  }

  private shapeOf(name: string): string {
    let shape = this.shapes.get(name);
    if (shape === undefined) {
      shape = shortened(nameShape(name));
      if (this.shapes.size < MAX_OPERATIONS) this.shapes.set(name, shape);
    }
    return shape;
  }

  private numberOf(type: Operation['type'], service: string, name: string, callee: string, handler: number): number {
    const owner = type === 'handler' ? this.services.numberOf(service) : handler;
    const scope = owner * TYPES.length + TYPES.indexOf(type);
    const key = type === 'handler' || type === 'work' ? name : pairKey(callee, name);
    const known = this.dictionary.find(key, scope);
    if (known !== undefined) return known;
    const next = this.all.length;
    if (next >= MAX_OPERATIONS && name !== OTHERS) {
      return this.numberOf(type, service, OTHERS, type === 'peer' ? '' : callee, handler);
    }
    const operation = { type, service, name, callee, handler: type === 'handler' ? next : handler };
    return this.dictionary.intern(key, operation, scope);
  }
}
