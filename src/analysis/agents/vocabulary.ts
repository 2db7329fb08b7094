/** What a node of a run is. Steps are a framework's inner workings, and notes are moments such as a compaction. */
export type NodeKind = 'agent' | 'workflow' | 'model' | 'tool' | 'retrieval' | 'step' | 'note';

/**
 * A `result` reports on the agent above it, an `execution` on the tool above it, and a `total` on the whole session.
 * They get no node of their own while that span is there.
 */
export type Role = NodeKind | 'result' | 'execution' | 'total';

export type Field =
  // Counts and cost.
  | 'input'
  | 'output'
  | 'cacheRead'
  | 'cacheWrite'
  | 'reasoning'
  | 'total'
  | 'cost'
  | 'inputCost'
  | 'outputCost'
  // Who.
  | 'model'
  | 'requestModel'
  | 'provider'
  | 'responseId'
  | 'agentName'
  | 'agentDescription'
  | 'agentType'
  | 'agentId'
  | 'toolName'
  | 'toolCallId'
  | 'toolDescription'
  | 'entityName'
  | 'runBy'
  | 'graphNode'
  // What was said.
  | 'system'
  | 'prompt'
  | 'reply'
  | 'promptTexts'
  | 'replyTexts'
  | 'replyReasoning'
  | 'replyCalls'
  | 'toolsOffered'
  | 'given'
  | 'returned'
  | 'documents'
  // How it went.
  | 'conversationId'
  | 'stopReason'
  | 'firstTokenSeconds'
  | 'firstTokenMillis'
  | 'turns'
  | 'success'
  | 'severity';

export interface Convention {
  name: string;
  /** Limits the convention to spans with such names, where its keys are too generic to trust elsewhere. */
  only?: RegExp;
  /** Roles by span name. The pattern's first group is the span's label, unless a `label` is given. */
  spanNames?: [pattern: RegExp, role: Role, label?: string][];
  /** Roles by an attribute's value, in lower case. */
  roles?: Record<string, Record<string, Role>>;
  /**
   * The first key that a span has is used. One that ends in a dot is the start of keys with indexes in them, and `a#b`
   * is the member `b` of the JSON object in `a`.
   */
  keys: Partial<Record<Field, string[]>>;
  inputExcludesCache?: boolean;
  /** A tool span with model calls under it is a subagent. */
  toolsRunAgents?: boolean;
}
