import { Crosshair, Database, Globe } from 'lucide-react';
import { useCallback, useMemo, type CSSProperties, type ReactElement } from 'react';
import type { LayoutMethod } from '../../analysis/layout/graph/layOut';
import type { GraphPart, ServiceGraph, ServiceLink } from '../../analysis/services/serviceGraph';
import { plural } from '../../trace/wording';
import { colorOf } from '../../ui/colors';
import type { EdgeNote } from '../../ui/graph/Edges';
import { LongName } from '../../ui/LongName';
import { Figures } from '../../ui/Tooltip';
import './graphPane.css';
import { ICON_PX, nodeWidth, textWidth } from './labels';
import { figuresText, linkNote } from './linkText';
import { PlacedGraph } from './PlacedGraph';

const NODE_HEIGHT = 28;
const RANK_PX = 28;
const MAX_DESCRIBED_CALLERS = 8;

const PEERS = {
  database: { Icon: Database, note: 'A database, known from the spans of its callers.' },
  remote: { Icon: Globe, note: 'It sent no spans, and is known from those of its callers.' },
};

/** What a drawing says about a graph's services, by their position, and its links. */
export interface DrawingMarks {
  service?: (service: number) => { rank: number; worse: boolean } | undefined;
  link: (link: ServiceLink) => EdgeNote;
  /** For the tooltip of its callee. */
  describeLink: (link: ServiceLink) => string | false;
  note?: (service: number) => string | undefined;
}

const DEFAULT_MARKS: DrawingMarks = {
  link: linkNote,
  describeLink: ({ figures }) => figures !== undefined && figuresText(figures),
};

interface ServiceDrawingProps {
  graph: ServiceGraph;
  /** Keep it, `marks` and `matches` the same between renders. Services are given by their position in the graph. */
  part: GraphPart;
  marks?: DrawingMarks;
  method?: LayoutMethod;
  focal?: number;
  /** Where to start if the whole is too large to read. The focal service by default. */
  home?: number;
  matches?: number[];
  selected?: number;
  onSelect: (service: number) => void;
}

/** A part of a service graph, drawn to fill its room. */
export function ServiceDrawing(props: ServiceDrawingProps): ReactElement {
  const { graph, part, marks = DEFAULT_MARKS, method, focal, home = focal, matches, selected, onSelect } = props;
  const { nodeOf, nodes, edges } = useMemo(() => {
    const nodeOf = new Map<number | undefined, number>(part.services.map((at, node) => [at, node]));
    const nodes = part.services.map((at) => {
      const { name, peer } = graph.services[at];
      const icons = [at === focal, peer].filter(Boolean).length;
      return {
        width: nodeWidth(textWidth(name) + icons * ICON_PX + (marks.service?.(at) ? RANK_PX : 0)),
        height: NODE_HEIGHT,
      };
    });
    const edges = part.links.map((at) => {
      const link = graph.links[at];
      return { from: nodeOf.get(link.from)!, to: nodeOf.get(link.to)!, calls: link.calls, note: marks.link(link) };
    });
    return { nodeOf, nodes, edges };
  }, [graph, part, focal, marks]);
  const highlighted = useMemo(
    () => matches && new Set(matches.flatMap((at) => nodeOf.get(at) ?? [])),
    [matches, nodeOf],
  );
  const renderNode = useCallback(
    (node: number) => {
      const at = part.services[node];
      const [{ name, peer }, mark] = [graph.services[at], marks.service?.(at)];
      const PeerIcon = peer && PEERS[peer].Icon;
      return (
        <div
          className="call-node service-node"
          data-focal={at === focal ? '' : undefined}
          data-peer={peer}
          data-worse={mark?.worse}
          style={{ '--color': colorOf(name) } as CSSProperties}
        >
          <div>
            {mark && (
              <span className="rank" data-worse={mark.worse}>
                <span className="visually-hidden">Suspect </span>
                {mark.rank}
              </span>
            )}
            {at === focal && <Crosshair aria-hidden />}
            {PeerIcon && <PeerIcon aria-hidden />}
            <LongName name={name} />
          </div>
        </div>
      );
    },
    [graph, part, focal, marks],
  );

  function describe(node: number): ReactElement {
    const { name, peer, inbound, outbound, callsIn, callsOut } = graph.services[part.services[node]];
    const callers = inbound.slice(0, MAX_DESCRIBED_CALLERS).map((at): [string, string | false] => {
      const link = graph.links[at];
      return [`From ${graph.services[link.from].name.slice(0, 60)}`, marks.describeLink(link)];
    });
    const figures: typeof callers = [
      ['In', `${plural(callsIn, 'call')} from ${plural(inbound.length, 'service')}`],
      ['Out', !peer && `${plural(callsOut, 'call')} to ${plural(outbound.length, 'service')}`],
      ...callers,
    ];
    return (
      <Figures title={name} figures={figures} note={marks.note?.(part.services[node]) ?? (peer && PEERS[peer].note)} />
    );
  }

  return (
    <PlacedGraph
      label="Service graph"
      fills
      {...{ nodes, edges, renderNode, highlighted, method, describe }}
      nameOf={(node) => graph.services[part.services[node]].name}
      home={nodeOf.get(home)}
      selected={nodeOf.get(selected)}
      onSelect={(node) => onSelect(part.services[node])}
    />
  );
}
