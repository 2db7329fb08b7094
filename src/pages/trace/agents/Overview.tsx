import { useMemo, type ReactElement } from 'react';
import { breakDown, type Share } from '../../../analysis/agents/breakdown';
import { formatCost } from '../../../analysis/agents/cost';
import { formatTokens, totalTokens, type Tokens } from '../../../analysis/agents/tokens';
import { useJob } from '../../../store/useJob';
import { formatDuration } from '../../../trace/time';
import { formatCount, formatShare, plural } from '../../../trace/wording';
import { Choice } from '../../../ui/Choice';
import { lazyComponent } from '../../../ui/lazyComponent';
import { useTraceView } from '../context';
import { usePaged } from '../details/Section';
import { useChoiceParam } from '../viewOptions';
import { chartHeight } from './chartSize';
import { Messages } from './Conversation';
import { useRun } from './runContext';
import type { TokenChartProps } from './TokenChart';
import { seriesIn, TokenCounts } from './tokenSeries';

const TokenChart = lazyComponent(
  () => import('./TokenChart'),
  ({ shares, by }: TokenChartProps) => <div style={{ height: chartHeight(shares.length, by) }} />,
);

const GROUPINGS = [
  { value: 'agent', label: 'Agent' },
  { value: 'model', label: 'Model' },
  { value: 'call', label: 'Call' },
] as const;

type Figure = [heading: string, text: (share: Share) => string, title?: (share: Share) => string];

function ShareTable({
  heading,
  shares,
  figures,
}: {
  heading: string;
  shares: Share[];
  figures: Figure[];
}): ReactElement {
  const { pick } = useRun();
  const [shown, more] = usePaged(shares);
  return (
    <>
      <table
        className={`share-table numeric ${figures.length > 4 ? 'crowded' : ''}`}
        aria-label={`By ${heading.toLowerCase()}`}
      >
        <thead>
          <tr>
            {[heading, ...figures.map(([name]) => name)].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((share) => (
            <tr key={share.node}>
              <th scope="row">
                <button className="link truncate" title={share.name} onClick={() => pick(share.node)}>
                  {share.name}
                </button>
              </th>
              {figures.map(([name, text, title]) => (
                <td
                  key={name}
                  title={title?.(share)}
                  className={name === 'Failed' && share.failures > 0 ? 'failed' : undefined}
                >
                  {text(share)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </>
  );
}

const SHORT_HEADINGS = {
  input: 'Input',
  cacheRead: 'Cached',
  cacheWrite: 'Written',
  output: 'Output',
  reasoning: 'Reasoning',
};

function TokenBreakdown({ tokens, sum }: { tokens: Tokens; sum: Share }): ReactElement {
  const { run, costs, members } = useRun();
  const usual = run.agents.length > 1 || sum.modelCalls === 0 ? 'agent' : sum.modelCalls > 1 ? 'call' : 'model';
  const grouping = useChoiceParam('by', 'Break tokens down by', GROUPINGS, usual);
  const by = grouping.value;
  const heading = GROUPINGS.find(({ value }) => value === by)!.label;
  const shares = useMemo(() => {
    const all = breakDown(run, costs, members, by).filter((share) => share.tokens || share.cost.known);
    return by === 'call' ? all.map((share, at) => ({ ...share, name: `${at + 1}. ${share.name}` })) : all;
  }, [run, costs, members, by]);
  const figures = seriesIn(tokens).map(({ id, label }): Figure => {
    const count = (share: Share): number => share.tokens?.[id] ?? 0;
    const text = (share: Share): string => (count(share) < 1e6 ? formatCount : formatTokens)(count(share));
    return [SHORT_HEADINGS[id], text, (share) => `${label}: ${formatCount(count(share))}`];
  });
  const whole = totalTokens(tokens);
  figures.push(
    sum.cost.known
      ? ['Cost', ({ cost }) => formatCost(cost)]
      : ['Share', (share) => formatShare(totalTokens(share.tokens), whole)],
  );
  return (
    <section aria-label="Tokens">
      <header>
        <h2>
          {plural(whole, 'token')}
          {sum.cost.known && ` · ${formatCost(sum.cost)}`}
        </h2>
        <Choice {...grouping} caption="By" small />
      </header>
      <TokenCounts tokens={tokens} />
      <TokenChart shares={shares} by={by} />
      <ShareTable key={by} heading={heading} shares={shares} figures={figures} />
      {sum.cost.unpriced > 0 && (
        <p className="run-hint">
          {sum.cost.known ? `${plural(sum.cost.unpriced, 'token has', 'tokens have')} no price. ` : 'For cost, '}
          {sum.cost.known ? 'Add' : 'add'} prices under <code>genai.prices</code> in <code>jaeger-ui.json</code>.
          {sum.modelCalls === 0 && ' This run has no model calls to name a model, so use the name "*".'}
        </p>
      )}
    </section>
  );
}

const TOOL_FIGURES: Figure[] = [
  ['Calls', ({ toolCalls }) => formatCount(toolCalls)],
  ['Failed', ({ failures }) => formatCount(failures)],
  ['Mean', ({ toolTime, toolCalls }) => formatDuration(toolTime / toolCalls)],
  ['Total', ({ toolTime }) => formatDuration(toolTime)],
];

function Tools(): ReactElement {
  const { run, costs, members } = useRun();
  const shares = useMemo(() => breakDown(run, costs, members, 'tool'), [run, costs, members]);
  return (
    <section aria-label="Tools">
      <header>
        <h2>Tools</h2>
      </header>
      <ShareTable heading="Tool" shares={shares} figures={TOOL_FIGURES} />
    </section>
  );
}

function Exchange(): ReactElement | null {
  const { handle } = useTraceView().trace;
  const { result } = useJob('agentStory', { handle, node: useRun().members[0] });
  if (!result?.exchange.length) return null;
  return (
    <section aria-label="Request and answer">
      <header>
        <h2>
          {result.exchange.length > 1
            ? 'Request and answer'
            : result.exchange[0].role === 'user'
              ? 'Request'
              : 'Answer'}
        </h2>
      </header>
      <Messages messages={result.exchange} />
    </section>
  );
}

/** The whole run at a glance, while nothing is selected. */
export function Overview({ sum }: { sum: Share }): ReactElement {
  const { run, members } = useRun();
  const tokens = members.length === run.nodes.length ? run.tokens : sum.tokens;
  return (
    <aside className="run-pane run-overview" aria-label="Run overview" tabIndex={0} data-own-arrows>
      {tokens ? (
        <TokenBreakdown tokens={tokens} sum={sum} />
      ) : (
        <p className="run-hint">No token counts were recorded.</p>
      )}
      {sum.toolCalls > 0 && <Tools />}
      <Exchange />
    </aside>
  );
}
