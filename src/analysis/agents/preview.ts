import type { Content, Payload } from './content';
import { isObject, parseLoosely, textOf } from './looseJson';
import type { Message } from './messages';
import { oneLine } from './naming';
import type { RunNode } from './run';

const LONGEST = 200;

/** Leaves out Markdown's marks, which are noise on one line. */
const plain = (text: string): string => text.slice(0, LONGEST * 4).replace(/^#+ |\*\*|`+|[=|-]{3,}/gm, '');

/** The values of arguments, which say more on one line than their JSON does. */
function gist(payload: Payload | null): string {
  const value = parseLoosely(payload?.text.slice(0, 4000) ?? '')?.value;
  if (!isObject(value)) return payload?.text ?? '';
  const entries = Object.entries(value).map(([key, member]) => [key, textOf(member)]);
  return entries.length === 1 ? entries[0][1] : entries.map(([key, text]) => `${key}: ${text}`).join(', ');
}

function said(message: Message | undefined): string {
  const parts = message?.parts ?? [];
  const calls = [...new Set(parts.flatMap((part) => (part.type === 'call' ? [part.name] : [])))];
  const text = plain(parts.find(({ type }) => type === 'text')?.text ?? '');
  return [calls.length > 0 && `→ ${calls.join(', ')}`, text].filter(Boolean).join(' · ');
}

export const lastRequest = (messages: Message[]): Message | undefined =>
  messages.findLast(({ role }) => role === 'user');

/** One line on what a node did: a model's reply, a tool's arguments, an agent's task. */
export function previewOf(node: RunNode, content: Content): string {
  const { prompt, reply, given, error } = content;
  if (node.kind === 'model') return oneLine((node.failed && error) || said(reply.at(-1)), LONGEST);
  if (node.kind === 'tool' || node.kind === 'retrieval') return oneLine(gist(given), LONGEST);
  const task = given && !/^\s*[[{]/.test(given.text) ? plain(given.text) : '';
  return oneLine(said(lastRequest(prompt)) || node.description || task, LONGEST);
}
