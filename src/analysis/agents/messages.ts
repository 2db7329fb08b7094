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
const MEDIA_TYPE = /^(?:blob|uri|file|(?:input_)?(?:image|audio)|image_url|document)$/;

function firstOf(object: JsonObject, ...keys: string[]): unknown {
  return keys.map((key) => object[key]).find((value) => value !== undefined && value !== null);
}

const idOf = (object: JsonObject): string =>
  textOf(firstOf(object, 'tool_call_id', 'toolCallId', 'tool_use_id', 'call_id', 'id'));

/** What a tool returned, without the envelope that MCP, LangChain or the AI SDK put around it. */
export function resultText(value: unknown): string {
  const { output } = asObject(value);
  const message = asObject(asObject(output).lc ? output : value);
  const { content, type, value: typed } = message.lc ? asObject(message.kwargs) : message;
  if (message.lc && typeof content === 'string') return content;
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
  const holder = firstOf(part, 'image_url', 'image', 'source') ?? part;
  const source = typeof holder === 'string' ? { url: holder } : asObject(asObject(holder).image ?? holder);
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
  const text = firstOf(part, 'text', 'content', 'thinking');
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

/** Null if the value does not look like a message. */
export function toMessage(value: unknown, usualRole: string): Message | null {
  const outer = asObject(asObject(value).message ?? value);
  const message = asObject(outer.lc ? outer.kwargs : outer);
  const content = firstOf(message, 'parts', 'contents', 'content');
  const listed = firstOf(message, 'tool_calls', 'toolCalls');
  const calls = asList(typeof listed === 'string' ? parseLoosely(listed)?.value : listed) ?? [];
  const recorded = textOf(message.role ?? (outer.lc ? asList(outer.id)?.at(-1) : message.type)).toLowerCase();
  if (content === undefined && calls.length === 0 && !message.role) return null;
  const role = ROLES.get(recorded) ?? (recorded || usualRole);
  let parts = partsIn(content).map(toPart);
  if (role === 'tool' && !parts.some(({ type }) => type === 'result')) parts = [resultPart({ ...message, content })];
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

/** The messages in a list, or in a request or reply of one of the usual shapes. Null if it is none of these. */
export function toMessages(value: unknown, usualRole: string): Message[] | null {
  const body = asObject(firstOf(asObject(value), 'inputs', 'outputs') ?? value);
  const system = systemMessages(firstOf(body, 'system', 'instructions') ?? asObject(body.config).system_instruction);
  const listed = firstOf(body, 'messages', 'contents', 'choices', 'generations', 'prompt');
  if (typeof listed === 'string' && listed === body.prompt) return [...system, ...saying(usualRole, listed)];
  const lone = [body, asObject(body.content)].find((one) => one.role || one.lc);
  const items = (asList(listed ?? value) ?? (lone ? [lone] : [])).flat();
  const messages = items.flatMap((item) => toMessage(item, usualRole) ?? []);
  // The last one may have been cut off before its role.
  return messages.length > 0 && messages.length >= items.length - 1 ? [...system, ...messages] : null;
}
