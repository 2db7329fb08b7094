import type { Trace } from '../../trace/buildTrace';
import { eventsOf, readRecord } from '../../trace/readSpan';
import { attributeText, eventName, type Attribute, type SpanEvent } from '../../trace/span';
import { MILLISECOND, SECOND, type Nanoseconds } from '../../trace/time';
import { failureReason } from '../findings/failureReason';
import { MESSAGE_EVENTS, REPLY_EVENT, TOOL_OUTPUT_EVENT } from './conventions';
import { Fields } from './fields';
import { asList, asObject, isObject, parseLoosely, textOf, unflatten, type JsonObject } from './looseJson';
import {
  callPart,
  resultText,
  saying,
  systemMessages,
  toMessage,
  toMessages,
  type Message,
  type Part,
} from './messages';
import type { RunNode } from './run';
import type { Field } from './vocabulary';

/** An input or an output. `text` is `recorded` without the envelope that a framework put around it. */
export interface Payload {
  text: string;
  recorded: string;
}

export interface Document {
  title: string;
  score: string;
  text: string;
}

/** The long texts of a node, which are read only when it is looked at. */
export interface Content {
  prompt: Message[];
  reply: Message[];
  /** The recorded messages end early. */
  cutOff: boolean;
  given: Payload | null;
  returned: Payload | null;
  documents: Document[];
  toolsOffered: { name: string; description: string }[];
  provider: string;
  conversationId: string;
  stopReason: string;
  firstToken: Nanoseconds | null;
  turns: number | null;
  error: string;
}

interface Source {
  fields: Fields;
  attributes: Attribute[];
  events: SpanEvent[];
}

/** Some versions put the same keys on an event instead of the span. */
function sourceOf(trace: Trace, span: number): Source {
  const record = readRecord(trace, span);
  const { name, attributes } = record;
  // Log records may arrive in any order.
  const events = eventsOf(trace, span, record);
  return {
    fields: new Fields(name, [...attributes, ...events.flatMap((event) => event.attributes)]),
    attributes,
    events,
  };
}

function structured(fields: Fields, field: Field): { value: unknown; cutOff: boolean } | null {
  const indexed = fields.indexed(field);
  return indexed.length > 0 ? { value: unflatten(indexed), cutOff: false } : parseLoosely(fields.text(field));
}

function eventBody({ attributes }: SpanEvent): JsonObject {
  const body = unflatten(
    attributes.filter(({ key }) => key !== 'event').map(({ key, value }) => [key, attributeText(value)]),
  );
  const whole = body.body ?? asObject(asObject(body.gen_ai).event).content;
  return typeof whole === 'string' ? asObject(parseLoosely(whole)?.value ?? { content: whole }) : body;
}

function eventMessages(events: SpanEvent[], isReply: boolean): Message[] {
  return events.flatMap((event) => {
    const name = eventName(event);
    const role = isReply ? name === REPLY_EVENT && 'assistant' : MESSAGE_EVENTS.get(name);
    if (!role) return [];
    const body = eventBody(event);
    const { message } = body;
    const inner = typeof message === 'string' ? toMessage(parseLoosely(message)?.value, role) : toMessage(body, role);
    return inner ?? toMessage({ content: message }, role) ?? [];
  });
}

/** The inputs of an embedding, or the prompts and choices of a completion, which have no roles. */
function bareTexts(fields: Fields, field: Field): string[] {
  const value = structured(fields, field)?.value ?? fields.text(field);
  return (asList(value) ?? [value]).map((item) => {
    const { prompt, completion, embedding } = asObject(item);
    if (isObject(item)) return textOf(asObject(prompt ?? completion ?? embedding ?? item).text);
    const unquoted = parseLoosely(textOf(item));
    return typeof unquoted?.value === 'string' && !unquoted.cutOff ? unquoted.value : textOf(item);
  });
}

/** With the reasoning and the calls that were recorded beside its text. */
function completeReply(fields: Fields, messages: Message[]): Message[] {
  const last = messages.at(-1) ?? { role: 'assistant', parts: [] };
  const lacks = (type: Part['type']): boolean => !last.parts.some((part) => part.type === type);
  const text = lacks('reasoning') ? fields.text('replyReasoning') : '';
  const recorded = lacks('call') ? structured(fields, 'replyCalls')?.value : undefined;
  const calls = asList(recorded) ?? (isObject(recorded) ? [recorded] : []);
  const parts: Part[] = [
    ...(text ? [{ type: 'reasoning' as const, text }] : []),
    ...last.parts,
    ...calls.map(callPart),
  ];
  return parts.length > last.parts.length ? [...messages.slice(0, -1), { ...last, parts }] : messages;
}

function readSide({ fields, events }: Source, field: 'prompt' | 'reply'): { messages: Message[]; cutOff: boolean } {
  const role = field === 'prompt' ? 'user' : 'assistant';
  const parsed = structured(fields, field);
  const listed = parsed && toMessages(parsed.value, role);
  const text = fields.text(field);
  let messages = listed ?? (text === '{}' || text === '[]' ? [] : saying(role, text));
  if (messages.length === 0) messages = eventMessages(events, field === 'reply');
  if (messages.length === 0) messages = bareTexts(fields, `${field}Texts`).flatMap((said) => saying(role, said));
  if (field === 'prompt' && messages[0]?.role !== 'system') {
    const system = fields.text('system');
    const parts = system.startsWith('[') ? parseLoosely(system)?.value : undefined;
    messages = [...systemMessages(parts ?? system), ...messages];
  }
  if (field === 'reply') messages = completeReply(fields, messages);
  return { messages, cutOff: Boolean(listed && parsed.cutOff) };
}

function payloadOf(recorded: string, unwrap: (value: unknown) => string | undefined): Payload | null {
  if (recorded === '') return null;
  const parsed = parseLoosely(recorded);
  if (!parsed || parsed.cutOff) return { text: recorded, recorded };
  if (typeof parsed.value === 'string') return { text: parsed.value, recorded };
  const text = unwrap(parsed.value);
  return { text: text === undefined || text === textOf(parsed.value) ? recorded : text, recorded };
}

/** LangChain's instrumentation records a tool's arguments among its own bookkeeping. */
function argumentsText(value: unknown): string | undefined {
  const { input_str: asText, inputs } = asObject(value);
  return asText === undefined ? undefined : textOf(inputs ?? asText);
}

function toolOutput(events: SpanEvent[]): string {
  const event = events.find((one) => eventName(one) === TOOL_OUTPUT_EVENT);
  const values = event?.attributes.filter(({ key }) => key !== 'event') ?? [];
  if (values.length <= 1) return attributeText(values[0]?.value ?? null);
  return JSON.stringify(Object.fromEntries(values.map(({ key, value }) => [key, value])));
}

function toDocument(item: unknown): Document {
  const document = asObject(asObject(item).document ?? item);
  const metadata = asObject(parseLoosely(textOf(document.metadata))?.value);
  return {
    title: textOf(document.title ?? document.name ?? metadata.title ?? metadata.source ?? document.id),
    score: textOf(document.score),
    text: textOf(document.content ?? document.text ?? item),
  };
}

function toOfferedTool(item: unknown): Content['toolsOffered'][number] {
  const schema = asObject(asObject(item).tool).json_schema ?? item;
  const tool = asObject(typeof schema === 'string' ? parseLoosely(schema)?.value : schema);
  const { name, description } = asObject(tool.function ?? tool);
  return { name: textOf(name), description: textOf(description) };
}

export function readContent(trace: Trace, node: RunNode): Content {
  const sources = node.spans.map((span) => sourceOf(trace, span));
  const text = (field: Field): string => sources.map(({ fields }) => fields.text(field)).find(Boolean) ?? '';
  const amount = (field: Field, unit: number): number | null => {
    const found = sources.map(({ fields }) => fields.amount(field)).find(Boolean);
    return found ? found.value * unit : null;
  };
  const list = (field: Field): unknown[] =>
    sources.map(({ fields }) => asList(structured(fields, field)?.value)).find(Boolean) ?? [];
  const side = (field: 'prompt' | 'reply', fallback: Field, role: string): ReturnType<typeof readSide> => {
    if (node.kind === 'tool') return { messages: [], cutOff: false };
    const found = sources.map((source) => readSide(source, field)).find(({ messages }) => messages.length > 0);
    if (found || node.kind === 'retrieval') return found ?? { messages: [], cutOff: false };
    const parsed = parseLoosely(text(fallback));
    const listed = parsed && toMessages(parsed.value, role);
    const messages = listed ?? (node.kind === 'model' ? saying(role, text(fallback)) : []);
    return { messages, cutOff: Boolean(listed && parsed.cutOff) };
  };
  const [prompt, reply] = [side('prompt', 'given', 'user'), side('reply', 'returned', 'assistant')];
  const returned = text('returned') || (sources.map(({ events }) => toolOutput(events)).find(Boolean) ?? '');
  const stopReason = text('stopReason');
  return {
    prompt: prompt.messages,
    reply: reply.messages,
    cutOff: prompt.cutOff || reply.cutOff,
    given: payloadOf(text('given'), argumentsText),
    returned: payloadOf(returned, resultText),
    documents: list('documents').map(toDocument),
    toolsOffered: list('toolsOffered')
      .map(toOfferedTool)
      .filter(({ name }) => name),
    provider: text('provider'),
    conversationId: text('conversationId'),
    stopReason: asList(parseLoosely(stopReason)?.value)?.map(textOf).join(', ') ?? stopReason,
    firstToken: amount('firstTokenSeconds', SECOND) ?? amount('firstTokenMillis', MILLISECOND),
    turns: amount('turns', 1),
    error: sources.map(failureReason).find(Boolean) ?? '',
  };
}
