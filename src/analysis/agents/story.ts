import type { Trace } from '../../trace/buildTrace';
import { readContent, type Content, type Payload } from './content';
import { isObject, parseLoosely, textOf } from './looseJson';
import { saying, type Message } from './messages';
import { oneLine } from './naming';
import { NO_NODE, type NodeIndex, type Run } from './run';

/** What there is to read about a node. Agents seldom record messages, but their model calls do. */
export interface Story extends Content {
  /** The model call that the messages are from, if that is another node. */
  toldBy: NodeIndex;
  /** For an agent or a workflow: what it was asked, and what it answered. */
  exchange: Message[];
}

const isProse = (payload: Payload | null): boolean => payload !== null && !/^\s*[[{]/.test(payload.text);
const lastRequest = ({ prompt }: Content): Message[] => prompt.filter(({ role }) => role === 'user').slice(-1);

/** The model call of an agent's round that starts first or ends last, leaving out those of other agents. */
function ownModelCall({ nodes }: Run, at: NodeIndex, which: 'first' | 'last'): NodeIndex {
  const { kind, agent, subtreeEnd } = nodes[at];
  if (kind !== 'agent' && kind !== 'workflow') return NO_NODE;
  const end = (node: NodeIndex): number => nodes[node].start + nodes[node].duration;
  let found = NO_NODE;
  for (let other = at + 1; other < subtreeEnd; other++) {
    if (nodes[other].kind !== 'model' || (agent >= 0 && nodes[other].agent !== agent)) continue;
    if (found === NO_NODE || (which === 'first' ? nodes[other].start < nodes[found].start : end(other) >= end(found)))
      found = other;
  }
  return found;
}

/** Some tracers put all of a run's tool calls and results into its last message. */
function answerIn(messages: Message[]): Message[] {
  return messages.slice(-1).map(({ role, parts }) => {
    const hasText = parts.some(({ type }) => type === 'text');
    return { role, parts: hasText ? parts.filter((part) => !('id' in part)) : parts };
  });
}

function requestOf(trace: Trace, run: Run, at: NodeIndex, own: Content): Message[] {
  const recorded = lastRequest(own);
  if (recorded.length > 0) return recorded;
  const given = saying('user', own.given?.text ?? '');
  if (isProse(own.given)) return given;
  const first = run.nodes[ownModelCall(run, at, 'first')];
  const asked = first ? lastRequest(readContent(trace, first)) : [];
  return asked.length > 0 ? asked : given;
}

export function storyOf(trace: Trace, run: Run, at: NodeIndex): Story {
  const node = run.nodes[at];
  const own = readContent(trace, node);
  if (node.kind !== 'agent' && node.kind !== 'workflow') return { ...own, toldBy: NO_NODE, exchange: [] };
  const toldBy = ownModelCall(run, at, 'last');
  const last = toldBy === NO_NODE ? null : readContent(trace, run.nodes[toldBy]);
  const returned = saying('assistant', own.returned?.text ?? '');
  const answers = [isProse(own.returned) ? returned : [], own.reply, last?.reply ?? [], returned];
  const exchange = [...requestOf(trace, run, at, own), ...answerIn(answers.find(({ length }) => length > 0) ?? [])];
  if (!last?.prompt.length) return { ...own, toldBy: NO_NODE, exchange };
  return { ...own, prompt: last.prompt, reply: last.reply, cutOff: last.cutOff, toldBy, exchange };
}

/** A preview is one line in a table. */
const MAX_PREVIEW_LENGTH = 200;

/** A reply without Markdown's marks, which are noise on one line. Stars within a word or a sum are not marks. */
const plain = (text: string): string =>
  text
    .slice(0, MAX_PREVIEW_LENGTH * 4)
    .replace(/(?<![\w)/])\*\*(?=[^\s/])(.+?)\*\*(?![\w/])/g, '$1')
    .replace(/^#+ |`+|[=|-]{3,}/gm, '');

/** Arguments say more on one line without JSON's punctuation. */
function gist(payload: Payload | null): string {
  const value = parseLoosely(payload?.text.slice(0, 4000) ?? '')?.value;
  if (!isObject(value)) return payload?.text ?? '';
  return Object.entries(value)
    .map(([key, member]) => `${key}: ${textOf(member)}`)
    .join(', ');
}

function said(message: Message | undefined): string {
  const parts = message?.parts ?? [];
  const calls = [...new Set(parts.flatMap((part) => (part.type === 'call' ? [part.name] : [])))];
  const typed = parts.find(({ type }) => type === 'text')?.text ?? '';
  const text = message?.role === 'assistant' ? plain(typed) : typed;
  return [calls.length > 0 && `→ ${calls.join(', ')}`, text].filter(Boolean).join(' · ');
}

/** One line on what a node did: a model's reply, a tool's arguments, an agent's task, or why it failed. */
export function previewOf(trace: Trace, run: Run, at: NodeIndex): string {
  const node = run.nodes[at];
  const own = readContent(trace, node);
  const line = (): string => {
    if (node.failed && own.error) return own.error;
    if (node.kind === 'model') return said(own.reply.at(-1));
    if (node.kind !== 'agent' && node.kind !== 'workflow') return own.prompt.length > 0 ? '' : gist(own.given);
    // Where the task is recorded on the agent, its description is a title for that task.
    return (isProse(own.given) && node.description) || said(requestOf(trace, run, at, own)[0]) || node.description;
  };
  return oneLine(line(), MAX_PREVIEW_LENGTH);
}
