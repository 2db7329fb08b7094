// What the attributes of the allow-list are expected to hold.
import { CONVENTIONS, MESSAGE_EVENTS, REPLY_EVENT, TOOL_OUTPUT_EVENT } from '../../analysis/agents/conventions';
import type { Policy } from './policy';
import { isKnownName } from './vocabulary';

const anyOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|').replaceAll('.', '\\.')})`;
const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`, 'i');

export const BOOLEAN = whole('true|false');
export const COUNT = whole('\\d{1,8}');
export const AMOUNT = whole('\\d{1,6}(?:\\.\\d{1,20})?(?:e-\\d{1,2})?');
export const VERSION = whole('v?\\d{1,2}(?:\\.\\d{1,3}){0,2}(?:-?(?:alpha|beta|rc|b)\\d?)?');

export const SPAN_KIND = whole(`(?:span_?kind[_.])?${anyOf('unspecified internal server client producer consumer')}`);
export const SPAN_STATUS = whole('[012]|(?:status_code_)?(?:unset|ok|error)');
export const HTTP_METHOD = whole(anyOf('get head post put patch delete options connect trace query _other'));
export const HTTP_STATUS = whole('0|[1-5]\\d\\d');

export const RPC_STATUS = whole(
  `1?\\d|${anyOf(`ok cancelled canceled unknown invalid_argument deadline_exceeded not_found already_exists
    permission_denied resource_exhausted failed_precondition aborted out_of_range unimplemented internal unavailable
    data_loss unauthenticated`)}`,
);

export const LOG_LEVEL = whole(
  `${anyOf(`trace verbose fine finer finest debug info information notice warn warning err error severe crit critical
    alert emerg emergency panic dpanic fatal`)}[2-4]?`,
);

/** Jaeger's clients put a log line's whole message under the same key. */
export const EVENT_NAME = whole(
  anyOf(`exception error message log retry feature_flag cs cr ss sr ms mr ws wr gen_ai.content.prompt
    gen_ai.content.completion ${[...MESSAGE_EVENTS.keys(), REPLY_EVENT, TOOL_OUTPUT_EVENT].join(' ')}`),
);

const ROLES = CONVENTIONS.flatMap(({ roles = {} }) => Object.values(roles).flatMap((values) => Object.keys(values)));

const TERM = whole(
  anyOf(`${ROLES.join(' ')} unknown initialize tools/list
    cassandra clickhouse cosmosdb couchbase couchdb db2 dynamodb aws.dynamodb elasticsearch h2 h2database hbase mariadb
    memcached mongodb mssql microsoft.sql_server mysql neo4j opensearch oracle oracle.db other_sql postgres postgresql
    redis sql sqlite valkey
    activemq aws_sqs aws.sns gcp_pubsub jms kafka nats pulsar rabbitmq rocketmq servicebus
    create deliver process publish receive send settle
    amqp aws-api connect_rpc connectrpc dubbo grpc http https jsonrpc pipe quic tcp thrift udp unix ws wss
    cpp dotnet erlang go java nodejs opentelemetry php python ruby rust swift webjs
    anthropic aws.bedrock azure azure.ai.openai cohere deepseek gcp.gemini gcp.vertex_ai google groq langchain
    mistral_ai ollama openai openai.chat openai.responses x_ai
    content_filter end_turn error length max_tokens stop stop_sequence tool_call tool_calls tool-calls tool_use`),
);

/** A well-known kind of database, protocol, language, provider or operation, or a list of those. */
export const isTerm = (text: string): boolean =>
  text
    .replace(/^\["(.*)"\]$/, '$1')
    .split(/", ?"/)
    .every((term) => TERM.test(term));

const MODEL_FAMILY = anyOf(
  'gpt o1 o3 o4 claude gemini gemma llama mistral mixtral qwen deepseek grok phi text-embedding',
);
const MODEL_WORD = anyOf(`ada chat codex coder flash haiku instruct large latest lite medium mini nano opus preview pro
  reasoner small sonnet turbo`);
const MODEL_NUMBER = '[vr]?\\d{1,4}[a-z]?|20\\d{6}';
const MODEL = whole(
  `(?:${anyOf('openai anthropic google models meta')}[/.])?${MODEL_FAMILY}\\d?(?:[.:@-](?:${MODEL_WORD}|${MODEL_NUMBER})){0,7}`,
);

/** A fine-tuned model has its owner in its name, and is not one of these. */
export const isPublicModel = (text: string): boolean => MODEL.test(text);

const SYSTEM_ERROR = whole(anyOf('timeout _other econnrefused econnreset enoent enotfound epipe etimedout'));

/** Findings tell these from errors by name. */
const CANCELLATION = whole(
  `(?:${anyOf('asyncio asyncio.exceptions concurrent.futures._base java.util.concurrent system system.threading.tasks')}\\.)?` +
    anyOf(`CancelledError CancellationException OperationCanceledException TaskCanceledException GeneratorExit
      StopIteration AbortError`),
);

/** A status, or the class of an exception. A class that is not made of known words may be the system's own. */
export const isErrorType = (text: string, { keepsNames }: Policy): boolean =>
  [HTTP_STATUS, RPC_STATUS, SYSTEM_ERROR, CANCELLATION].some((pattern) => pattern.test(text)) ||
  (keepsNames && /(?:Error|Exception|Timeout)$/.test(text) && isKnownName(text));
