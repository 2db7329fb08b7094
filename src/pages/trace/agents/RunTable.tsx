import { CircleAlert, TriangleAlert } from 'lucide-react';
import { useCallback, useEffect, useEffectEvent, useMemo, useRef, useState, type ReactElement } from 'react';
import type { Share } from '../../../analysis/agents/breakdown';
import { formatCost } from '../../../analysis/agents/cost';
import { shortModelName } from '../../../analysis/agents/modelNames';
import { layOutRun, type Detail, type RunRow } from '../../../analysis/agents/rows';
import { NO_NODE, type NodeIndex, type Run } from '../../../analysis/agents/run';
import { describeTokens, formatTokens, promptTokens, type Tokens } from '../../../analysis/agents/tokens';
import { setParams, useParam } from '../../../store/urlParams';
import { useJob } from '../../../store/useJob';
import { spanOfParam, spanParam } from '../../../trace/spanParam';
import { formatDuration, formatExactDuration } from '../../../trace/time';
import { plural } from '../../../trace/wording';
import { DataTable, type Column } from '../../../ui/table/DataTable';
import { useSize } from '../../../ui/useSize';
import { useFoundSpans, useScale, useTraceView } from '../context';
import { NodeIcon } from './NodeIcon';
import { agentColor, roundLabel, useRun, useSelectedNode } from './runContext';

/** Below this width, the lanes alone show when things happened. */
const ROOM_FOR_BARS_PX = 760;

/** The collapsed nodes, which the URL names by their spans. Selecting a node opens those above it. */
function useClosed(selected: NodeIndex): [Set<NodeIndex>, (node: NodeIndex) => void] {
  const { table } = useTraceView().trace;
  const { nodes, nodeOfSpan } = useRun().run;
  const param = useParam('closed');
  const closed = useMemo(
    () =>
      new Set(
        param
          .split(',')
          .flatMap((id) => nodeOfSpan[spanOfParam(table, id)] ?? [])
          .filter((at) => at !== NO_NODE),
      ),
    [param, table, nodeOfSpan],
  );
  const write = (list: NodeIndex[]): void =>
    setParams({ closed: list.map((at) => spanParam(table, nodes[at].span)).join(',') });
  const reveal = useEffectEvent(() => {
    const others = [...closed].filter((at) => selected <= at || selected >= nodes[at].subtreeEnd);
    if (others.length < closed.size) write(others);
  });
  // Not at first, when the URL has both as the user left them.
  const revealed = useRef(selected);
  useEffect(() => {
    if (revealed.current !== selected) reveal();
    revealed.current = selected;
  }, [selected]);
  return [closed, (node) => write(closed.has(node) ? [...closed].filter((at) => at !== node) : [...closed, node])];
}

/** The row of a node, or of the nearest node above it that has one. */
function rowFinder({ nodes }: Run, rows: RunRow[]): (node: NodeIndex) => number {
  const rowOf = new Int32Array(nodes.length).fill(-1);
  rows.forEach(({ node }, row) => (rowOf[node] = row));
  nodes.forEach(({ parent }, at) => {
    if (rowOf[at] < 0 && parent !== NO_NODE) rowOf[at] = rowOf[parent];
  });
  return (node) => rowOf[node] ?? -1;
}

function NameCell({ node, preview, closed }: { node: NodeIndex; preview?: string; closed: boolean }): ReactElement {
  const { run } = useRun();
  const { kind, name, model, failed, failedBelow, foldedFailures } = run.nodes[node];
  const round = roundLabel(run, node);
  const warning =
    foldedFailures > 0
      ? `${plural(foldedFailures, 'span')} under it failed`
      : closed && failedBelow && 'Something in it failed';
  return (
    <>
      <NodeIcon node={node} />
      <span className={`node-name truncate ${kind}${failed ? ' failed' : ''}`}>
        {name === model ? shortModelName(name) : name}
      </span>
      {round && <span className="chip round">round {round}</span>}
      {failed && <CircleAlert className="failed" role="img" aria-label="Failed" />}
      {!failed && warning && (
        <span className="warned" role="img" aria-label={warning} title={warning}>
          <TriangleAlert />
        </span>
      )}
      <span className="node-preview truncate muted">{preview}</span>
    </>
  );
}

export function RunTable({ detail, sum }: { detail: Detail; sum: Share }): ReactElement {
  const { handle } = useTraceView().trace;
  const { run, costs, members, pick } = useRun();
  const scale = useScale();
  const found = useFoundSpans();
  const selected = useSelectedNode();
  const box = useRef<HTMLDivElement>(null);
  const { width } = useSize(box);
  const [closed, toggle] = useClosed(selected);
  const rows = useMemo(() => layOutRun(run, members, detail, closed), [run, members, detail, closed]);
  const rowOf = useMemo(() => rowFinder(run, rows), [run, rows]);
  const foundRows = useMemo(
    () => new Set(Array.from(found, (span) => rowOf(run.nodeOfSpan[span]))),
    [found, run, rowOf],
  );

  const [[first, last], setRendered] = useState([0, 0]);
  const onRowsRendered = useCallback((from: number, to: number) => setRendered([from, to]), []);
  const previews = useJob('agentPreviews', { handle, nodes: rows.slice(first, last).map(({ node }) => node) }).latest;

  const nodeIn = (row: number) => run.nodes[rows[row].node];
  const tokenColumn = (id: string, label: string, hint: string, count: (tokens: Tokens) => number): Column => ({
    ...{ id, label, hint, width: 62, numeric: true },
    cell: (row) => (nodeIn(row).tokens ? formatTokens(count(nodeIn(row).tokens!)) : ''),
    title: (row) => (nodeIn(row).tokens ? describeTokens(nodeIn(row).tokens!) : undefined),
  });
  const columns: (Column | false)[] = [
    {
      ...{ id: 'name', label: 'Agents and calls', width: 140, grow: 1 },
      cell(row) {
        const { node } = rows[row];
        return <NameCell node={node} preview={previews?.get(node)} closed={closed.has(node) || detail === 'agents'} />;
      },
      title: (row) => [nodeIn(row).name, previews?.get(rows[row].node)].filter(Boolean).join('\n'),
    },
    width >= ROOM_FOR_BARS_PX && {
      ...{ id: 'when', label: 'When', width: 96, grow: 0.2, cell: () => null },
      title: (row) => `Starts at ${formatDuration(nodeIn(row).start)}`,
      bar: (row) => [scale.fractionOf(nodeIn(row).start), scale.fractionOf(nodeIn(row).start + nodeIn(row).duration)],
      barColor: (row) => (nodeIn(row).failed ? 'var(--danger)' : agentColor(run, nodeIn(row).agent)),
    },
    {
      ...{ id: 'duration', label: 'Time', width: 66, numeric: true },
      cell: (row) => formatDuration(nodeIn(row).duration),
      title: (row) => formatExactDuration(nodeIn(row).duration),
    },
    sum.tokens !== null &&
      tokenColumn('in', 'Prompt', 'Prompt tokens, cached or not, with all that is under it', promptTokens),
    sum.tokens !== null &&
      tokenColumn('out', 'Output', 'Output tokens, with all that is under it', ({ output }) => output),
    sum.cost.known && {
      ...{ id: 'cost', label: 'Cost', width: sum.cost.unpriced > 0 ? 84 : 72, numeric: true },
      cell: (row) => formatCost(costs.total[rows[row].node]),
    },
  ];

  const selectedRow = rowOf(selected);
  return (
    <div ref={box} className="run-table">
      <DataTable
        label="Agents and calls"
        rowCount={rows.length}
        columns={columns.filter((column) => column !== false)}
        tree={{
          levelOf: (row) => rows[row].level,
          isExpanded: (row) => (rows[row].hasChildren ? !closed.has(rows[row].node) : undefined),
          toggle: (row) => toggle(rows[row].node),
        }}
        onActivate={(row) => pick(rows[row].node)}
        onCursor={(row) => selected !== NO_NODE && pick(rows[row].node)}
        isSelected={(row) => row === selectedRow}
        rowClass={(row) => (foundRows.has(row) ? 'found' : undefined)}
        revealRow={selectedRow}
        onRowsRendered={onRowsRendered}
      />
    </div>
  );
}
