import { marksAgentFailure } from '../../trace/agentMarks';
import { isOfWholeTrace } from '../../trace/logs/joinedLogs';
import { spellingsOf } from '../../trace/renamedKeys';
import { attributeText, findAttribute, type Attribute } from '../../trace/span';
import { levelOf } from '../logs/logLevels';
import { withoutStackTrace } from './stackTraces';

/** Where tracers put the reason for a failure, the most informative first. */
const MESSAGE_KEYS = [
  ...['otel.status_description', 'exception.message', 'error.message', 'error.msg', 'error.object'],
  'rpc.jsonrpc.error_message',
];
const STACK_KEYS = ['exception.stacktrace', 'error.stack'];
/** A tool or an agent that is only marked as failed says why in its result. */
const RESULT_KEYS = [
  ...['tool.output', 'agent.output', 'gen_ai.tool.call.result', 'output.value'],
  ...['traceloop.entity.output', 'ioa_observe.entity.output'],
];
const TYPE_KEYS = ['exception.type', 'error.type', 'error.kind', ...spellingsOf('http.response.status_code')];
const CODE_KEYS = [
  ...spellingsOf('rpc.status_code'),
  ...['rpc.grpc.status_code', 'rpc.connect_rpc.error_code', 'rpc.jsonrpc.error_code'],
  ...spellingsOf('db.response.status_code'),
];

/** Values that say that a span failed, or even that it did not, rather than why. */
const UNINFORMATIVE = /^(true|false|_other|(an |unknown )?(error|exception)( occurred)?\.?|0|1|[23]\d\d|)$/i;
/** Unlike in HTTP, 1 and 208 are failures of a call or a query. */
const SUCCESS_CODE = /^(ok|0*)$/i;

const textOf = (attributes: Attribute[], key: string): string =>
  attributeText(findAttribute(attributes, key)?.value ?? null).trim();

function firstMessage(attributes: Attribute[], keys: string[]): string | undefined {
  for (const key of keys) {
    const message = withoutStackTrace(textOf(attributes, key));
    if (!UNINFORMATIVE.test(message)) return message;
  }
}

function firstCode(attributes: Attribute[], keys: string[], uninformative: RegExp): string | undefined {
  const key = keys.find((one) => !uninformative.test(textOf(attributes, one)));
  return key && `${key}=${textOf(attributes, key)}`;
}

const reportsFailure = (event: Attribute[]): boolean =>
  levelOf(event) === 'error' ||
  /^(error|exception|fatal)$/i.test(textOf(event, 'event')) ||
  firstMessage(event, [...MESSAGE_KEYS, 'error']) !== undefined;

interface Attributed {
  attributes: Attribute[];
}

const hasException = (event: Attribute[]): boolean =>
  levelOf(event) === 'error' && firstMessage(event, ['exception.message', ...STACK_KEYS]) !== undefined;

/** The last event is the likeliest to tell how the span ended, but an exception says more than a line that follows it. */
function mostInformativeEvent(events: Attributed[]): Attribute[] {
  const reports = events.map(({ attributes }) => attributes).filter(reportsFailure);
  const own = reports.filter((event) => !isOfWholeTrace(event));
  const likeliest = own.length > 0 ? own : reports;
  return likeliest.findLast(hasException) ?? likeliest.at(-1) ?? [];
}

/** Why a span says that it failed, without stack frames, or the empty string. Other log lines are not taken for it. */
export function failureReason({ attributes, events }: Attributed & { events: Attributed[] }): string {
  const logged = mostInformativeEvent(events);
  const all = [...attributes, ...logged];
  return (
    firstMessage(all, MESSAGE_KEYS) ??
    firstMessage(attributes, ['error']) ??
    firstMessage(logged, ['error', 'err', 'message', 'event']) ??
    firstMessage(all, STACK_KEYS) ??
    firstMessage(attributes, attributes.some(marksAgentFailure) ? RESULT_KEYS : []) ??
    firstCode(all, TYPE_KEYS, UNINFORMATIVE) ??
    firstCode(all, CODE_KEYS, SUCCESS_CODE) ??
    ''
  );
}
