import { attributeText, findAttribute, type Attribute } from '../../trace/span';

/** Where tracers put the reason for a failure, the most telling first. */
const MESSAGE_KEYS = ['otel.status_description', 'exception.message', 'error.message', 'error.msg', 'error.object'];
const CODE_KEYS = [
  ...['exception.type', 'error.type', 'error.kind'],
  ...['http.response.status_code', 'http.status_code', 'rpc.grpc.status_code'],
];

/** Values that say that a span failed, or even that it did not, rather than why. */
const UNTELLING = /^(true|false|(an |unknown )?(error|exception)( occurred)?\.?|0|1|[23]\d\d|)$/i;

const textOf = (attributes: Attribute[], key: string): string =>
  attributeText(findAttribute(attributes, key)?.value ?? null).trim();

const firstTelling = (attributes: Attribute[], keys: string[]): string | undefined =>
  keys.find((key) => !UNTELLING.test(textOf(attributes, key)));

const reportsFailure = (event: Attribute[]): boolean =>
  ['event', 'level', 'severity'].some((key) => /^(error|exception|fatal)$/i.test(textOf(event, key))) ||
  firstTelling(event, [...MESSAGE_KEYS, 'error']) !== undefined;

interface Attributed {
  attributes: Attribute[];
}

/** Why a span says that it failed, or the empty string. Other log lines are not taken for the reason. */
export function failureReason({ attributes, events }: Attributed & { events: Attributed[] }): string {
  // The last event is the likeliest to tell how the span ended.
  const logged = events.findLast((event) => reportsFailure(event.attributes))?.attributes ?? [];
  const all = [...attributes, ...logged];
  const messageKey = firstTelling(all, MESSAGE_KEYS) ?? firstTelling(attributes, ['error']);
  if (messageKey) return textOf(all, messageKey);
  const loggedKey = firstTelling(logged, ['error', 'message', 'event']);
  if (loggedKey) return textOf(logged, loggedKey);
  const codeKey = firstTelling(all, CODE_KEYS);
  return codeKey ? `${codeKey}=${textOf(all, codeKey)}` : '';
}
