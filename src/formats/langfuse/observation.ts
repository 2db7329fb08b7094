import type { SpanRecord } from '../../trace/span';
import { MILLISECOND } from '../../trace/time';
import { jsonFormat } from '../json/reading';
import {
  asMoment,
  asObject,
  asObjects,
  asText,
  attributesOfObject,
  isObject,
  parseEmbedded,
  type Json,
  type JsonObject,
} from '../json/values';
import { durationBetween, recordOf } from '../otlp/fields';
import { resourceFromAttributes } from '../otlp/span';

/** The types of observation that OpenInference has a kind for. Its attribute names give a span to the Agents view. */
const KINDS = new Map([
  ['GENERATION', 'LLM'],
  ...['AGENT', 'TOOL', 'CHAIN', 'RETRIEVER', 'EMBEDDING', 'EVALUATOR', 'GUARDRAIL'].map(
    (type) => [type, type] as const,
  ),
]);

/** Langfuse counts each token under one key only, so `input` leaves out what `input_cache_read` has. */
function tokensOf({ usageDetails, usage }: JsonObject): JsonObject {
  const details = Object.entries(asObject(parseEmbedded(usageDetails)));
  const counts = details.length > 0 ? details : Object.entries(asObject(usage));
  const sum = (keys: RegExp): number | undefined => {
    const found = counts.flatMap(([key, count]) =>
      keys.test(key) && /^\d+$/.test(asText(count)) ? Number(asText(count)) : [],
    );
    return found.some(Boolean) ? found.reduce((a, b) => a + b) : undefined;
  };
  return {
    'llm.token_count.prompt': sum(/input|^prompt_?tokens$/i),
    'llm.token_count.completion': sum(/output|^completion_?tokens$/i),
    'llm.token_count.total': sum(/^total(_?tokens)?$/i),
    'llm.token_count.prompt_details.cache_read': sum(/^input_(cache_read|cached)|^cache_read_input/),
    'llm.token_count.prompt_details.cache_write': sum(/^input_cache_(creation|write)|^cache_creation_input/),
    'llm.token_count.completion_details.reasoning': sum(/^output_reasoning/),
  };
}

function messagesOf(prefix: string, value: Json | undefined): JsonObject {
  const parsed = parseEmbedded(value);
  const messages = asObjects(isObject(parsed) ? (parsed.messages ?? [parsed]) : parsed);
  if (!messages.every(({ role }) => typeof role === 'string')) return {};
  const entries = messages.flatMap((message, at): [string, Json | undefined][] => {
    const key = `${prefix}.${at}.message`;
    const calls = asObjects(message.tool_calls ?? asObject(message.additional_kwargs).tool_calls);
    return [
      [`${key}.role`, message.role],
      [`${key}.content`, asText(message.content)],
      ...calls.flatMap((call, nth): [string, Json | undefined][] => {
        const { name, arguments: given } = asObject(call.function);
        return [
          [`${key}.tool_calls.${nth}.tool_call.id`, call.id],
          [`${key}.tool_calls.${nth}.tool_call.function.name`, name ?? call.name],
          [`${key}.tool_calls.${nth}.tool_call.function.arguments`, asText(given ?? call.args)],
        ];
      }),
    ];
  });
  return Object.fromEntries(entries);
}

/** Exports to blob storage, and the Python client, spell keys in snake case. */
const withCamelKeys = (span: JsonObject): JsonObject =>
  Object.fromEntries(
    Object.entries(span).map(([key, value]) => [
      key.replace(/_([a-z])/g, (_, char: string) => char.toUpperCase()),
      value,
    ]),
  );

function toRecord(observation: JsonObject): SpanRecord {
  const span = 'trace_id' in observation ? withCamelKeys(observation) : observation;
  const type = asText(span.type).toUpperCase();
  const parsed = parseEmbedded(span.metadata);
  const { resourceAttributes, scope, ...metadata } = isObject(parsed)
    ? parsed
    : ({ metadata: span.metadata } as JsonObject);
  const fields: JsonObject = {
    'openinference.span.kind': KINDS.get(type),
    'langfuse.observation.type': span.type,
    'langfuse.observation.level': span.level,
    'llm.model_name': span.model ?? span.providedModelName,
    'llm.cost.total': asObject(span.costDetails).total,
    'input.value': asText(span.input),
    'output.value': asText(span.output),
    ...tokensOf(span),
    ...(type === 'GENERATION' && {
      'llm.invocation_parameters': asText(span.modelParameters),
      ...messagesOf('llm.input_messages', span.input),
      ...messagesOf('llm.output_messages', span.output),
    }),
    ...Object.fromEntries(Object.entries(metadata).map(([key, value]) => [`metadata.${key}`, value])),
  };
  const start = asMoment(span.startTime, MILLISECOND);
  return recordOf({
    traceId: span.traceId,
    spanId: span.id,
    parentId: span.parentObservationId,
    name: span.name,
    start,
    duration: durationBetween(start, asMoment(span.endTime, MILLISECOND)) ?? (type === 'EVENT' ? 0 : null),
    status: span.level === 'ERROR' ? 'error' : '',
    statusMessage: span.statusMessage,
    scopeName: asObject(scope).name,
    scopeVersion: asObject(scope).version,
    attributes: attributesOfObject(fields).filter(({ value }) => value !== null && value !== ''),
    resource: resourceFromAttributes(attributesOfObject(parseEmbedded(resourceAttributes))),
  });
}

/** An observation of Langfuse. Its `latency` is not read, since versions differ in its unit. */
export const LANGFUSE = jsonFormat(toRecord);
