import type { SpanRecord } from '../../trace/span';
import { MILLISECOND } from '../../trace/time';
import { jsonFormat } from '../json/reading';
import {
  asMoment,
  asObject,
  asText,
  attributesOfObject,
  isObject,
  parseEmbedded,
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
function tokensOf({ usageDetails, usage, inputUsage, outputUsage }: JsonObject): JsonObject {
  const details = Object.entries(asObject(parseEmbedded(usageDetails)));
  const counts =
    details.length > 0 ? details : Object.entries(asObject(usage ?? { input: inputUsage, output: outputUsage }));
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
    'llm.token_count.prompt_details.cache_read': sum(
      /^input_(cache_read|cached)|^cache_read_input|^prompt_details\.cache_read$/,
    ),
    'llm.token_count.prompt_details.cache_write': sum(
      /^input_cache_(creation|write)|^cache_creation_input|^prompt_details\.cache_write$/,
    ),
    'llm.token_count.completion_details.reasoning': sum(/^(output_|completion_details\.)reasoning/),
  };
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
    'llm.invocation_parameters': type === 'GENERATION' ? asText(span.modelParameters) : '',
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
