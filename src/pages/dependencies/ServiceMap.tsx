import { Crosshair } from 'lucide-react';
import { useCallback, useMemo, type CSSProperties, type ReactElement } from 'react';
import { LAYOUT_LIMITS } from '../../analysis/layout/graph/layOut';
import { LINKS_AT_A_GLANCE, partOf, type Service, type ServiceGraph } from '../../analysis/services/serviceGraph';
import { countParam } from '../../store/paramValues';
import { useConfig } from '../../store/useConfig';
import { formatCount, plural } from '../../trace/wording';
import { Choice } from '../../ui/Choice';
import { colorOf } from '../../ui/colors';
import { LongName } from '../../ui/LongName';
import { Empty } from '../../ui/Status';
import { Figures } from '../../ui/Tooltip';
import { Facts } from '../toolbar/Facts';
import { pushParams, setParams, useUrlParams } from '../../store/urlParams';
import { ICON_PX, nodeWidth, textWidth } from '../graphs/labels';
import { CountPicker, PickerBar } from '../toolbar/Picker';
import { PlacedGraph } from '../graphs/PlacedGraph';
import { readGraphParams } from './graphParams';

const NODE_HEIGHT = 28;
const LINK_LIMITS = [LINKS_AT_A_GLANCE, 150, 500, 1500];

const LAYOUTS = [
  { value: 'layers', label: 'Layers', hint: 'Callers to the left of what they call' },
  { value: 'forces', label: 'Clusters', hint: 'Services near those they are linked to' },
] as const;

interface ServiceMapProps {
  graph: ServiceGraph;
  periodText: string;
  matches: number[] | undefined;
  selected: number;
  onSelect: (service: number) => void;
}

function ServiceFigures({ name, inbound, outbound, callsIn, callsOut }: Service): ReactElement {
  const figures: [string, string][] = [
    ['In', `${plural(callsIn, 'call')} from ${plural(inbound.length, 'service')}`],
    ['Out', `${plural(callsOut, 'call')} to ${plural(outbound.length, 'service')}`],
  ];
  return <Figures title={name} figures={figures} />;
}

export function ServiceMap({ graph, periodText, matches, selected, onSelect }: ServiceMapProps): ReactElement {
  const params = useUrlParams();
  const { service, depth, side, mostLinks, layout } = readGraphParams(params);
  const focal = graph.indexOf.get(service);
  const { part, nodeOf, nodes, edges } = useMemo(() => {
    const part = partOf(graph, focal === undefined ? undefined : { service: focal, depth, side }, mostLinks);
    const nodeOf = new Map(part.services.map((at, node) => [at, node]));
    const nodes = part.services.map((at) => ({
      width: nodeWidth(textWidth(graph.services[at].name) + (at === focal ? ICON_PX : 0)),
      height: NODE_HEIGHT,
    }));
    const links = part.links.map((link) => graph.links[link]);
    const edges = links.map(({ from, to, calls }) => ({ from: nodeOf.get(from)!, to: nodeOf.get(to)!, calls }));
    return { part, nodeOf, nodes, edges };
  }, [graph, focal, depth, side, mostLinks]);
  const highlighted = useMemo(
    () => matches && new Set(matches.flatMap((at) => nodeOf.get(at) ?? [])),
    [matches, nodeOf],
  );
  const renderNode = useCallback(
    (node: number) => {
      const { name } = graph.services[part.services[node]];
      const isFocal = part.services[node] === focal;
      return (
        <div
          className="call-node service-node"
          data-focal={isFocal ? '' : undefined}
          style={{ '--color': colorOf(name) } as CSSProperties}
        >
          <div>
            {isFocal && <Crosshair aria-hidden />}
            <LongName name={name} />
          </div>
        </div>
      );
    },
    [graph, part, focal],
  );
  const mostLayered = Math.min(useConfig().dependencies.dagMaxNumServices, LAYOUT_LIMITS.layers.edges);
  const offersLayers = edges.length <= mostLayered && nodes.length <= LAYOUT_LIMITS.layers.nodes;

  if (service && focal === undefined) {
    const showAll = (
      <button className="button" onClick={() => pushParams({ service: '' })}>
        Show all services
      </button>
    );
    return (
      <div className="graph-main">
        <Empty title={`No calls to or from ${service}`} actions={showAll}>
          It is not among these {plural(graph.services.length, 'service')}. Check its name
          {periodText && ', or try a longer period'}.
        </Empty>
      </div>
    );
  }

  const share = (some: number, all: number, noun: string): string =>
    (some < all ? `${formatCount(some)} of ` : '') + plural(all, noun);
  const undrawn = selected >= 0 && !nodeOf.has(selected) && graph.services[selected].name;
  return (
    <div className="graph-main">
      <PickerBar className="graph-caption">
        <span role="status" className="numeric">
          {share(nodes.length, graph.services.length, 'service')}, {share(edges.length, graph.links.length, 'link')}
        </span>
        {undrawn ? (
          <button className="chip accent" onClick={() => pushParams({ service: undrawn })}>
            The selected service is not drawn. Focus on it
          </button>
        ) : (
          <Facts facts={[periodText]} />
        )}
        {undrawn && <span className="spacer" />}
        {part.linksInReach > Math.min(edges.length, LINKS_AT_A_GLANCE) && (
          <CountPicker
            label="Links"
            counts={[...LINK_LIMITS.filter((limit) => limit < part.linksInReach), Infinity]}
            nameOf={(count) => `${formatCount(count)} busiest`}
            value={edges.length < part.linksInReach ? edges.length : Infinity}
            onChange={(to) => setParams({ links: countParam(to) })}
          />
        )}
        {offersLayers && (
          <Choice label="Layout" options={LAYOUTS} value={layout} onChange={(to) => setParams({ layout: to })} />
        )}
      </PickerBar>
      <PlacedGraph
        label="Service graph"
        {...{ nodes, edges, renderNode, highlighted }}
        method={offersLayers ? layout : 'forces'}
        nameOf={(node) => graph.services[part.services[node]].name}
        describe={(node) => <ServiceFigures {...graph.services[part.services[node]]} />}
        home={focal === undefined ? undefined : nodeOf.get(focal)}
        selected={nodeOf.get(selected)}
        onSelect={(node) => onSelect(part.services[node])}
      />
    </div>
  );
}
