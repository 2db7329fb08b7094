import { Bot } from 'lucide-react';
import type { ReactElement } from 'react';
import { describeTokens, formatTokens, totalTokens } from '../../../analysis/agents/tokens';
import { pushParams, useParam } from '../../../store/urlParams';
import { useJob } from '../../../store/useJob';
import { spanParam } from '../../../trace/spanParam';
import type { SpanIndex } from '../../../trace/table';
import { useTraceView } from '../context';

// The ways into the agent view from elsewhere on the page. They are in its first load, so they import little.

/** For the header of a trace that has agent spans. */
export function RunChip(): ReactElement {
  const tokens = useJob('runTokens', { handle: useTraceView().trace.handle }).latest;
  return (
    <button
      className="chip accent run-chip"
      title={tokens ? describeTokens(tokens) : 'Open the agent view'}
      onClick={() => pushParams({ view: 'agents', span: '' })}
    >
      <Bot /> Agent run{tokens && `: ${formatTokens(totalTokens(tokens))} tokens`}
    </button>
  );
}

const INVITATIONS: Record<string, string | undefined> = {
  model: 'Read the conversation',
  agent: 'See what this agent did',
};

/** For the details of a span that describes an agent or a call. */
export function RunMention({ span }: { span: SpanIndex }): ReactElement | null {
  const { handle, table } = useTraceView().trace;
  const isThere = useParam('view') === 'agents';
  const node = useJob('agentNode', isThere ? null : { handle, span }).result;
  if (!node) return null;
  const open = (): void => pushParams({ view: 'agents', span: spanParam(table, span), pane: '' });
  return (
    <p className="span-note accent">
      <Bot />
      <span>
        {node.tokens && `${describeTokens(node.tokens)}. `}
        <button className="link" onClick={open}>
          {INVITATIONS[node.kind] ?? 'See its input and output'}
        </button>
      </span>
    </p>
  );
}
