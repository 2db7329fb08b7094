import { useMemo, useRef, type ReactElement } from 'react';
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis, type MouseHandlerDataParam } from 'recharts';
import type { Grouping, Share } from '../../../analysis/agents/breakdown';
import { formatCost } from '../../../analysis/agents/cost';
import { formatTokens, NO_TOKENS, totalTokens } from '../../../analysis/agents/tokens';
import { formatCount } from '../../../trace/wording';
import { Figures } from '../../../ui/Tooltip';
import { useSize } from '../../../ui/useSize';
import { chartHeight, MAX_BARS } from './chartSize';
import { useRun } from './runContext';
import { TOKEN_SERIES, tokenFigures } from './tokenSeries';

export interface TokenChartProps {
  shares: Share[];
  by: Grouping;
}

const MAX_COLUMNS = 120;
const CHARACTER_PX = 6.6;
const TICK = { fill: 'var(--text-muted)', fontSize: 11 };
const AXIS = { tick: TICK, tickLine: false, stroke: 'var(--border)' };

/** The largest, in the order given. */
function largest(shares: Share[], count: number): Share[] {
  const kept = new Set(shares.toSorted((a, b) => totalTokens(b.tokens) - totalTokens(a.tokens)).slice(0, count));
  return shares.filter((share) => kept.has(share));
}

function ShareTip({ share }: { share: Share | undefined }): ReactElement | null {
  const { run } = useRun();
  if (!share) return null;
  const isCall = share.modelCalls === 1 && run.nodes[share.node].kind === 'model';
  const figures: [string, string | false][] = [
    ['Agent', isCall && run.agents[run.nodes[share.node].agent]?.name],
    ['Model calls', share.modelCalls > 1 && formatCount(share.modelCalls)],
    ...tokenFigures(share.tokens),
    ['Cost', formatCost(share.cost)],
  ];
  return (
    <div className="floating-tip">
      <Figures title={share.name} figures={figures} />
    </div>
  );
}

/** Stacked bars for agents and models. Calls are columns in time order, which shows a prompt growing. */
export default function TokenChart({ shares, by }: TokenChartProps): ReactElement {
  const { pick } = useRun();
  const box = useRef<HTMLDivElement>(null);
  const { width } = useSize(box);
  const inColumns = by === 'call';
  const data = useMemo(() => largest(shares, inColumns ? MAX_COLUMNS : MAX_BARS), [shares, inColumns]);
  const height = chartHeight(shares.length, by);
  const longestName = Math.max(0, ...data.map(({ name }) => name.length));
  const nameLength = Math.min(longestName, Math.floor((width * 0.36) / CHARACTER_PX));
  const shorten = (name: string): string => (name.length > nameLength ? `${name.slice(0, nameLength - 1)}…` : name);
  const counts = { ...AXIS, type: 'number', tickFormatter: formatTokens, allowDecimals: false } as const;
  const names = { ...AXIS, type: 'category', dataKey: 'name' } as const;
  const pickBar = ({ activeIndex }: MouseHandlerDataParam): void => {
    const share = data[Number(activeIndex ?? NaN)];
    if (share) pick(share.node);
  };
  return (
    <>
      <div
        ref={box}
        className="token-chart"
        style={{ height }}
        role="img"
        aria-label={`Tokens by ${by}, as in the table below`}
      >
        {width > 0 && (
          <BarChart
            {...{ width, height, data }}
            layout={inColumns ? 'horizontal' : 'vertical'}
            margin={{ top: inColumns ? 8 : 2, right: 14, bottom: 0, left: 0 }}
            barCategoryGap={inColumns ? '12%' : 4}
            maxBarSize={48}
            accessibilityLayer={false}
            onClick={pickBar}
          >
            <CartesianGrid horizontal={inColumns} vertical={!inColumns} stroke="var(--border-soft)" />
            <XAxis
              height={22}
              {...(inColumns ? { ...names, tickFormatter: (name: string) => name.split('.')[0] } : counts)}
            />
            {inColumns ? (
              <YAxis width={42} {...counts} />
            ) : (
              <YAxis
                {...names}
                width={nameLength * CHARACTER_PX + 12}
                interval={0}
                tick={({ x, y, payload }) => (
                  <text {...{ x, y, ...TICK }} textAnchor="end" dominantBaseline="central">
                    {shorten(String(payload.value))}
                  </text>
                )}
              />
            )}
            <Tooltip
              isAnimationActive={false}
              cursor={{ fill: 'var(--hover)' }}
              content={({ payload }) => <ShareTip share={payload[0]?.payload as Share | undefined} />}
            />
            {TOKEN_SERIES.map(({ id, color, stacked }) => (
              <Bar
                key={id}
                stackId="tokens"
                fill={color}
                dataKey={({ tokens }: Share) => stacked(tokens ?? NO_TOKENS)}
                isAnimationActive={false}
              />
            ))}
          </BarChart>
        )}
      </div>
      {data.length < shares.length && (
        <p className="run-hint">
          The chart has the {data.length} largest of {formatCount(shares.length)}.
        </p>
      )}
    </>
  );
}
