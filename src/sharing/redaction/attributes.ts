/** The allow-list. An attribute stays only if its key is here and its value is of the kind that the key promises. */
import { CONVENTIONS } from '../../analysis/agents/conventions';
import { AGENT_ATTRIBUTES, AGENT_FAILURE_KEYS } from '../../trace/agentMarks';
import { TRACE_LOG_KEY } from '../../trace/logs/joinedLogs';
import { PEER_KEYS, spellingsOf } from '../../trace/renamedKeys';
import { attributeText, SHARED_ID_KEY, stringAttribute, type Attribute } from '../../trace/span';
import { isDeclaredName, type Names } from './names';
import type { Policy } from './policy';
import { redactQuery } from './queries';
import { redactHost, redactPath, redactUrl } from './urls';
import * as harmless from './harmlessValues';
import { isKnownName, isKnownPart } from './vocabulary';

/** Gives the text that may leave in place of a value. */
type Rule = (text: string, policy: Policy, names: Names) => string;

const keepIf =
  (isHarmless: (text: string, policy: Policy) => boolean): Rule =>
  (text, policy) =>
    isHarmless(text, policy) ? text : policy.hide(text);

const matching = (pattern: RegExp): Rule => keepIf((text) => pattern.test(text));

const keys = (list: string): string[] => list.trim().split(/\s+/).flatMap(spellingsOf);

type AgentField = keyof (typeof CONVENTIONS)[number]['keys'];

const agentKeys = (...fields: AgentField[]): string[] =>
  CONVENTIONS.flatMap((convention) => fields.flatMap((field) => convention.keys[field] ?? []));

const ROUTE_KEYS = keys('http.route url.template');
const MODEL_KEYS = agentKeys('model', 'requestModel');
/** The names of a system's parts, which span names are made of. */
const NAME_KEYS = [
  ...keys(`rpc.service rpc.method db.namespace db.collection.name db.operation.name messaging.destination.name
    messaging.destination.template graphql.operation.name code.function code.function.name code.namespace`),
  ...agentKeys('agentName', 'agentType', 'toolName', 'entityName', 'graphNode', 'runBy'),
];

const isName = (text: string, { keepsNames, isShown }: Policy): boolean =>
  keepsNames && (isShown(text) || isKnownName(text) || text.split(' ').every(isShown));

/** Unlike a resource's service, it may be any text. */
const redactPeer: Rule = (text, policy, names) =>
  isName(text, policy) || harmless.isTerm(text) ? names.ofService(text) : policy.hide(text);

/** Where a key is listed twice, the later rule holds. */
const RULES: [string[], Rule][] = [
  // That a span has one of these bears on the critical path, so the key must stay even where its value cannot.
  [[...AGENT_ATTRIBUTES], (text, { hide }) => hide(text)],
  [['error', SHARED_ID_KEY, ...AGENT_FAILURE_KEYS, ...agentKeys('success')], matching(harmless.BOOLEAN)],
  [['span.kind'], matching(harmless.SPAN_KIND)],
  [['otel.status_code'], matching(harmless.SPAN_STATUS)],
  [keys('http.request.method'), matching(harmless.HTTP_METHOD)],
  [keys('http.response.status_code'), matching(harmless.HTTP_STATUS)],
  [keys('rpc.grpc.status_code rpc.status_code rpc.connect_rpc.error_code'), matching(harmless.RPC_STATUS)],
  [keys('error.type error.kind exception.type'), keepIf(harmless.isErrorType)],
  [keys('level severity severity_text log.level log.severity'), matching(harmless.LOG_LEVEL)],
  [keys('event event.name'), matching(harmless.EVENT_NAME)],
  [[TRACE_LOG_KEY], matching(/^(?:trace|missing span [\da-f]{16})$/)],
  [keys('otel.scope.version telemetry.sdk.version network.protocol.version http.flavor'), matching(harmless.VERSION)],
  [
    [
      ...keys(`db.system.name db.type rpc.system.name messaging.system.name messaging.operation.type url.scheme
        network.protocol.name network.transport telemetry.sdk.language telemetry.sdk.name mcp.method.name`),
      ...CONVENTIONS.flatMap(({ roles = {} }) => Object.keys(roles)),
      ...agentKeys('provider', 'stopReason'),
    ],
    keepIf(harmless.isTerm),
  ],
  [keys('otel.scope.name component'), keepIf((text, policy) => isName(text.replace(/^@|\//g, '.'), policy))],
  [
    [
      ...keys('http.request.resend_count http.resend_count messaging.batch.message_count db.response.returned_rows'),
      ...agentKeys('input', 'output', 'cacheRead', 'cacheWrite', 'reasoning', 'total', 'turns'),
    ],
    matching(harmless.COUNT),
  ],
  [agentKeys('cost', 'inputCost', 'outputCost', 'firstTokenMillis', 'firstTokenSeconds'), matching(harmless.AMOUNT)],
  [MODEL_KEYS, keepIf((text, policy) => harmless.isPublicModel(text) || isName(text, policy))],
  [NAME_KEYS, keepIf(isName)],
  [[...PEER_KEYS, 'service.name'], redactPeer],
  [keys('server.address net.peer.name net.host.name http.host peer.hostname'), redactHost],
  [keys('url.full url.path http.target http.path'), redactUrl],
  [ROUTE_KEYS, redactPath],
  [keys('db.query.text sql.query'), redactQuery],
];

const RULE_OF = new Map(RULES.flatMap(([listed, rule]) => listed.map((key) => [key, rule] as const)));

export const ALLOWED_KEYS: readonly string[] = [...RULE_OF.keys()];

/** Keeps the known words of a key, and the small numbers that count the items of a list. */
export function redactKey(key: string, { hide }: Policy): string {
  if (RULE_OF.has(key)) return key;
  const stays = (segment: string): boolean =>
    /^\d{1,3}$/.test(segment) || segment.split(/[_-]/).every((part) => part === '' || isKnownPart(part));
  if (/[^\w.-]/.test(key) || /\d\.\d+\.\d/.test(key)) return hide(key);
  return key.replace(/[^.]+/g, (segment) => (stays(segment) ? segment : hide(segment)));
}

/** A value that stays keeps its type, and any other becomes a string. */
export function redactValue(attribute: Attribute, names: Names): Attribute {
  const { key, value } = attribute;
  const text = attributeText(value);
  if (text === '') return attribute;
  const rule = RULE_OF.get(key);
  const redacted = rule ? rule(text, names.policy, names) : names.policy.hide(text);
  return redacted === text ? attribute : stringAttribute(key, redacted);
}

const DECLARING_KEYS = new Set([...ROUTE_KEYS, ...MODEL_KEYS, ...NAME_KEYS]);

/** For `Names.ofSpan`. */
export const declaredNames = (attributes: readonly Attribute[]): string[] =>
  attributes
    .filter(({ key }) => DECLARING_KEYS.has(key))
    // A path is a name only as a route. As a database it is a file's.
    .filter(({ key, value }) => ROUTE_KEYS.includes(key) || !/^(?:\w+:)?\//.test(attributeText(value)))
    .map(({ value }) => attributeText(value))
    .filter((text) => isDeclaredName(text) || harmless.isPublicModel(text));
