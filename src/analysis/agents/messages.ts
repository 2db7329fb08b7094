import { asList, asObject, isObject, parseLoosely, textOf, type JsonObject } from './looseJson';

export type Part =
  | { type: 'text' | 'reasoning' | 'data'; text: string }
  | { type: 'call' | 'result'; text: string; id: string; name: string; failed?: boolean }
  /** `text` says what it is. `url` is remote, or a `data:` URL. */
  | { type: 'media'; text: string; url: string };

export interface Message {
  /** `system`, `user`, `assistant`, `tool`, or whatever else was recorded. */
  role: string;
  parts: Part[];
}

const ROLES = new Map([
  ...['human', 'humanmessage'].map((role) => [role, 'user'] as const),
  ...['ai', 'model', 'aimessage', 'aimessagechunk'].map((role) => [role, 'assistant'] as const),
  ...['function', 'toolmessage'].map((role) => [role, 'tool'] as const),
  ['systemmessage', 'system'],
]);

const CALL_TYPE = /^(?:server_)?(?:tool[-_](?:call|use)|function(?:_call)?)$/;
const RESULT_TYPE = /^(?:server_)?(?:tool[-_](?:call_response|result)|function_call_output)$/;
const MEDIA_TYPE = /^(?:blob|uri|file|(?:input_)?(?:image|audio|video|file)|image_url|document)$/;

function firstOf(object: JsonObject, ...keys: string[]): unknown {
  return keys.map((key) => object[key]).find((value) => value !== undefined && value !== null);
}

const idOf = (object: JsonObject): string =>
  textOf(firstOf(object, 'tool_call_id', 'toolCallId', 'tool_use_id', 'call_id', 'id'));

/** LangChain writes a message as a constructor call, or as its type and data. Null for anything else. */
function langChainMessage(outer: JsonObject): JsonObject | null {
  if (outer.lc) return { role: asList(outer.id)?.at(-1), ...asObject(outer.kwargs) };
  const data = asObject(outer.data);
  return 'content' in data && typeof outer.type === 'string' && data.type === outer.type ? data : null;
}

/** What a tool returned, without the envelope that MCP, LangChain or the AI SDK put around it. */
export function resultText(value: unknown): string {
  const { output } = asObject(value);
  const message = langChainMessage(asObject(output)) ?? langChainMessage(asObject(value));
  const { content, type, value: typed } = message ?? asObject(value);
  if (message && typeof content === 'string') return content;
  if (typed !== undefined && /^(?:error-)?(?:text|json)$/.test(textOf(type))) return textOf(typed);
  const blocks = (asList(content ?? value) ?? []).map(asObject);
  const allText = blocks.length > 0 && blocks.every((block) => block.type === 'text' && typeof block.text === 'string');
  return allText ? blocks.map(({ text }) => text).join('\n\n') : textOf(value);
}

export function callPart(value: unknown): Part {
  const call = asObject(firstOf(asObject(value), 'tool_call', 'function_call', 'functionCall') ?? value);
  const target = isObject(call.function) ? call.function : call;
  const name = textOf(firstOf(target, 'name', 'toolName'));
  return { type: 'call', id: idOf(call), name, text: textOf(firstOf(target, 'arguments', 'args', 'input')) };
}

function resultPart(part: JsonObject): Part {
  const value = firstOf(part, 'response', 'result', 'output', 'content');
  const failed = part.is_error === true || part.isError === true || asObject(value).isError === true;
  return {
    type: 'result',
    id: idOf(part),
    name: textOf(firstOf(part, 'name', 'toolName')),
    text: resultText(value),
    failed,
  };
}

function mediaPart(part: JsonObject): Part {
  const holder = firstOf(part, 'image_url', 'image', 'audio', 'video', 'source') ?? part;
  const source =
    typeof holder === 'string'
      ? { url: holder }
      : asObject(firstOf(asObject(holder), 'image', 'audio', 'video') ?? holder);
  const mime = textOf(firstOf({ ...part, ...source }, 'mime_type', 'media_type', 'mediaType', 'mimeType'));
  const data = textOf(firstOf(source, 'content', 'data'));
  const url = textOf(firstOf(source, 'uri', 'url')) || (data && `data:${mime};base64,${data}`);
  return { type: 'media', text: mime || textOf(firstOf(part, 'modality', 'type')), url };
}

function toPart(value: unknown): Part {
  if (!isObject(value)) return { type: 'text', text: textOf(value) };
  const part = asObject(value.message_content ?? value);
  const type = textOf(part.type);
  const response = firstOf(part, 'function_response', 'functionResponse');
  if (response || RESULT_TYPE.test(type)) return resultPart(asObject(response ?? part));
  if (CALL_TYPE.test(type) || part.function_call || part.functionCall) return callPart(part);
  if (MEDIA_TYPE.test(type)) return mediaPart(part);
  const text = firstOf(part, 'text', 'content', 'thinking', 'refusal');
  if (typeof text !== 'string') return { type: 'data', text: textOf(value) };
  return { type: type === 'reasoning' || type === 'thinking' || part.thought === true ? 'reasoning' : 'text', text };
}

/** Content may be a list of parts written as JSON text. Other JSON in it is what was said. */
function partsIn(content: unknown): unknown[] {
  const inner = typeof content === 'string' && content.startsWith('[') ? asList(parseLoosely(content)?.value) : null;
  const isPart = (item: unknown): boolean =>
    toPart(item).type !== 'data' && ('type' in asObject(item) || 'text' in asObject(item));
  if (inner?.length && inner.every(isPart)) return inner;
  return asList(content) ?? (content === undefined ? [] : [content]);
}

/** Its tool calls, or the one function call of older APIs. */
function callsIn(message: JsonObject): unknown[] {
  const parsed = (value: unknown): unknown => (typeof value === 'string' ? parseLoosely(value)?.value : value);
  const listed = asList(parsed(firstOf(message, 'tool_calls', 'toolCalls')));
  if (listed?.length) return listed;
  const { function_call_name: name, function_call_arguments_json: args } = message;
  const call = name
    ? { name, args }
    : parsed(message.function_call ?? asObject(message.additional_kwargs).function_call);
  return isObject(call) ? [call] : [];
}

/** OpenAI's Responses API lists calls, results and reasoning among the messages. */
function looseItem(item: JsonObject): Message | null {
  const type = textOf(item.type);
  if (item.role) return null;
  if (type === 'function_call') return { role: 'assistant', parts: [callPart(item)] };
  if (type === 'function_call_output') return { role: 'tool', parts: [resultPart(item)] };
  const summary = type === 'reasoning' ? asList(item.summary) : null;
  return (
    summary && { role: 'assistant', parts: summary.map((part) => ({ type: 'reasoning', text: toPart(part).text })) }
  );
}

/** Null if the value does not look like a message. */
export function toMessage(value: unknown, usualRole: string): Message | null {
  const outer = asObject(asObject(value).message ?? value);
  const loose = looseItem(outer);
  if (loose) return loose;
  const message = langChainMessage(outer) ?? outer;
  const content = firstOf(message, 'parts', 'contents', 'content', 'refusal');
  const calls = callsIn(message);
  const recorded = textOf(message.role ?? message.type).toLowerCase();
  if (content === undefined && calls.length === 0 && !message.role) return null;
  const role = ROLES.get(recorded) ?? (recorded || usualRole);
  let parts = partsIn(content).map(toPart);
  if (role === 'tool' && !parts.some(({ type }) => type === 'result')) parts = [resultPart({ ...message, content })];
  const thought = firstOf(message, 'reasoning_content', 'reasoning');
  if (typeof thought === 'string' && thought) parts.unshift({ type: 'reasoning', text: thought });
  parts = [...parts, ...calls.map(callPart)].filter(({ type, text }) => text !== '' || type !== 'text');
  return { role: parts.length > 0 && parts.every(({ type }) => type === 'result') ? 'tool' : role, parts };
}

export const saying = (role: string, text: string): Message[] =>
  text ? [{ role, parts: [{ type: 'text', text }] }] : [];

/** Instructions are a text, or a list of parts. */
export function systemMessages(value: unknown): Message[] {
  const parts = partsIn(asObject(value).parts ?? value ?? undefined).map(toPart);
  return parts.some(({ text }) => text !== '') ? [{ role: 'system', parts }] : [];
}

/** One turn may be recorded as a message for each call. Texts stay apart, since they may be alternatives. */
function joinTurns(messages: Message[]): Message[] {
  const turns: Message[] = [];
  for (const { role, parts } of messages) {
    const last = turns.at(-1);
    const goesOn =
      role === 'assistant' &&
      last?.role === role &&
      (parts.every(({ type }) => type === 'call') || last.parts.every(({ type }) => type === 'reasoning'));
    if (goesOn) for (const part of parts) last.parts.push(part);
    else turns.push({ role, parts: [...parts] });
  }
  return turns;
}

/** LangChain takes `["user", "Hello"]` for a message. */
function fromPair(item: unknown): unknown {
  const isPair =
    Array.isArray(item) && item.length === 2 && /^(?:user|human|assistant|ai|system)$/.test(textOf(item[0]));
  return isPair ? { role: item[0], content: item[1] } : item;
}

/** The messages in a list, or in a request or reply of one of the usual shapes. Null if it is none of these. */
export function toMessages(value: unknown, usualRole: string): Message[] | null {
  const body = asObject(firstOf(asObject(value), 'inputs', 'outputs') ?? value);
  const system = systemMessages(firstOf(body, 'system', 'instructions') ?? asObject(body.config).system_instruction);
  const listed =
    firstOf(body, 'messages', 'contents', 'choices', 'generations', 'prompt') ?? asList(body.output ?? body.input);
  if (typeof listed === 'string' && listed === body.prompt) return [...system, ...saying(usualRole, listed)];
  const holders = [body, body.content, body.message, asObject(asList(body.candidates)?.[0]).content];
  const lone = holders.map(asObject).find((one) => one.role || one.lc);
  const items = (asList(listed ?? value) ?? (lone ? [lone] : [])).flatMap(fromPair);
  const messages = items.flatMap((item) => toMessage(item, usualRole) ?? []);
  // The last one may have been cut off before its role.
  return messages.length > 0 && messages.length >= items.length - 1 ? [...system, ...joinTurns(messages)] : null;
}
