import { Maximize, Minus, Plus } from 'lucide-react';
import {
  memo,
  useEffect,
  useEffectEvent,
  useId,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { plural } from '../../trace/wording';
import { IconButton } from '../IconButton';
import { Tooltip } from '../Tooltip';
import { EdgeLabels, EdgeLines, HeavyEdges, type EdgeLook } from './Edges';
import { boundsOf, NO_NODE, nodeToward, type DrawnGraph, type Point } from './geometry';
import './graph.css';
import { LEGIBLE_SCALE, usePanZoom } from './usePanZoom';

const ZOOM_STEP = 1.4;
const PAN_PX = 80;
const MAX_NAMED_NEIGHBORS = 10;

const DIRECTIONS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export interface GraphViewProps {
  label: string;
  /** A new object resets the view. Keep `renderNode`, `edgeLook` and `highlighted` the same between renders too. */
  graph: DrawnGraph;
  /** Fills the node's box. It must hold no controls: a click anywhere on it selects the node. */
  renderNode: (node: number) => ReactNode;
  /** A short name, by which a screen reader hears where a node's edges lead. */
  nameOf: (node: number) => string;
  /** The tooltip's content. */
  describe?: (node: number) => ReactNode;
  edgeLook?: EdgeLook;
  /** Where to start if the whole graph is too large to read. Without it, the whole graph is shown anyway. */
  home?: number;
  /** How far a small graph is enlarged to fit. 1 by default. */
  maxScale?: number;
  /** The selected node, which is brought into view. */
  selected?: number;
  onSelect?: (node: number) => void;
  /** With these, all other nodes are gray. */
  highlighted?: ReadonlySet<number> | null;
}

type NodesProps = Pick<GraphViewProps, 'graph' | 'renderNode' | 'highlighted' | 'selected'> & { id: string };

const Nodes = memo(function Nodes({ graph, renderNode, highlighted, selected, id }: NodesProps): ReactNode {
  const contents = useMemo(() => graph.nodes.map((box, node) => box && renderNode(node)), [graph, renderNode]);
  return graph.nodes.map(
    (box, node) =>
      box && (
        <div
          key={node}
          id={`${id}-${node}`}
          role="option"
          className="graph-node"
          aria-selected={node === selected}
          data-node={node}
          data-found={highlighted?.has(node)}
          style={{ left: box.x - box.width / 2, top: box.y - box.height / 2, width: box.width, height: box.height }}
        >
          {contents[node]}
        </div>
      ),
  );
});

function neighbors({ graph, nameOf }: GraphViewProps, node: number): string {
  const list = (lead: string, others: number[]): string => {
    const more = others.length > MAX_NAMED_NEIGHBORS ? ` and ${others.length - MAX_NAMED_NEIGHBORS} more` : '';
    return others.length > 0 ? `${lead} ${others.slice(0, MAX_NAMED_NEIGHBORS).map(nameOf).join(', ')}${more}. ` : '';
  };
  const sources = graph.edges.flatMap((edge) => (edge?.to === node ? [edge.from] : []));
  const targets = graph.edges.flatMap((edge) => (edge?.from === node ? [edge.to] : []));
  return list('From', sources) + list('To', targets);
}

function LeftOut({ graph }: { graph: DrawnGraph }): ReactElement | null {
  const [nodes, edges] = [graph.nodes, graph.edges].map((all) => all.filter((one) => one === null).length);
  if (nodes + edges === 0) return null;
  return (
    <span className="chip warning graph-note" role="note">
      Too large to draw whole. The lightest {plural(nodes, 'node')} and {plural(edges, 'edge')} are left out.
    </span>
  );
}

function nodeAt({ target }: MouseEvent): number {
  return Number((target as Element).closest<HTMLElement>('.graph-node')?.dataset.node ?? NO_NODE);
}

/** A laid-out directed graph that pans and zooms. It fills a flex column. */
export function GraphView(props: GraphViewProps): ReactElement {
  const { graph, renderNode, edgeLook, describe, home = NO_NODE, selected = NO_NODE, highlighted, onSelect } = props;
  const id = useId();
  const frame = useRef<HTMLDivElement>(null);
  const sheet = useRef<HTMLDivElement>(null);
  const view = usePanZoom(frame, sheet, props.maxScale);
  const bounds = useMemo(() => boundsOf(graph), [graph]);
  const [hover, setHover] = useState<Point & { node: number }>();
  const [wantedCursor, setCursor] = useState(NO_NODE);
  const drawn = (...nodes: number[]): number => nodes.find((node) => graph.nodes[node]) ?? NO_NODE;
  const cursor = drawn(wantedCursor);
  const hovered = drawn(hover?.node ?? NO_NODE);
  const active = drawn(hovered, cursor, selected);
  const cursorBox = graph.nodes[cursor];

  const start = useEffectEvent(() => {
    const box = graph.nodes[home];
    if (box && view.scaleToFit(bounds) < LEGIBLE_SCALE) view.startAt(box, bounds);
    else view.fit(bounds);
  });
  useLayoutEffect(() => start(), [graph]);
  useEffect(() => {
    const box = graph.nodes[selected];
    if (box) view.reveal(box);
  }, [graph, selected, view]);

  function handleKey(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const direction = DIRECTIONS[event.key];
    const current = drawn(cursor, selected);
    if (direction && event.shiftKey) view.panBy({ x: -direction.x * PAN_PX, y: -direction.y * PAN_PX });
    else if (direction || event.key === 'Home') {
      const first = drawn(home, graph.nodes.findIndex(Boolean));
      const next = direction && current !== NO_NODE ? nodeToward(graph, current, direction) : first;
      setHover(undefined);
      setCursor(next);
      if (next !== NO_NODE) view.reveal(graph.nodes[next]!);
    } else if (event.key === '+' || event.key === '=') view.zoomBy(ZOOM_STEP);
    else if (event.key === '-') view.zoomBy(1 / ZOOM_STEP);
    else if (event.key === '0') view.fit(bounds);
    else if ((event.key === 'Enter' || event.key === ' ') && current !== NO_NODE) onSelect?.(current);
    else return;
    event.preventDefault();
  }

  return (
    <div className="graph-view">
      <div
        ref={frame}
        className="graph-frame"
        role="listbox"
        aria-roledescription="graph"
        aria-label={props.label}
        aria-description="Arrow keys move between nodes, or pan with Shift. Plus and minus zoom, and 0 fits the graph."
        aria-activedescendant={cursorBox ? `${id}-${cursor}` : undefined}
        tabIndex={0}
        onKeyDown={handleKey}
        onBlur={() => setCursor(NO_NODE)}
        onClick={(event) => {
          setCursor(NO_NODE);
          if (nodeAt(event) !== NO_NODE) onSelect?.(nodeAt(event));
        }}
        onPointerMove={(event) => {
          const node = event.buttons ? NO_NODE : nodeAt(event);
          setHover(node === NO_NODE ? undefined : { node, x: event.clientX, y: event.clientY });
        }}
        onPointerLeave={() => setHover(undefined)}
      >
        <div ref={sheet} className="graph-sheet">
          <svg aria-hidden>
            <EdgeLines graph={graph} look={edgeLook} />
            <EdgeLines graph={graph} look={edgeLook} of={active} />
            <HeavyEdges graph={graph} look={edgeLook} />
          </svg>
          <EdgeLabels graph={graph} look={edgeLook} />
          <Nodes {...{ graph, renderNode, highlighted, selected, id }} />
          <EdgeLabels graph={graph} look={edgeLook} of={active} />
          {cursorBox && (
            <i
              className="graph-cursor"
              style={{ left: cursorBox.x, top: cursorBox.y, width: cursorBox.width, height: cursorBox.height }}
            />
          )}
        </div>
      </div>
      <div className="graph-controls">
        <IconButton icon={Plus} label="Zoom in" onClick={() => view.zoomBy(ZOOM_STEP)} />
        <IconButton icon={Minus} label="Zoom out" onClick={() => view.zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon={Maximize} label="Fit the graph" onClick={() => view.fit(bounds)} />
      </div>
      <LeftOut graph={graph} />
      {describe && hover && hovered !== NO_NODE && <Tooltip {...hover}>{describe(hovered)}</Tooltip>}
      <div className="visually-hidden" aria-live="polite">
        {cursorBox && neighbors(props, cursor)}
      </div>
    </div>
  );
}
