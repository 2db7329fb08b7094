import { useMemo, type ReactElement } from 'react';
import { LAYOUT_LIMITS } from '../../analysis/layout/graph/layOut';
import { LINKS_AT_A_GLANCE, partOf, type ServiceGraph } from '../../analysis/services/serviceGraph';
import { countParam } from '../../store/paramValues';
import { useConfig } from '../../store/useConfig';
import { formatCount, plural } from '../../trace/wording';
import { Choice } from '../../ui/Choice';
import { Empty } from '../../ui/Status';
import { Facts } from '../toolbar/Facts';
import { pushParams, setParams, useUrlParams } from '../../store/urlParams';
import { CountPicker, PickerBar } from '../toolbar/Picker';
import { linkLegend } from '../graphs/linkText';
import { ServiceDrawing } from '../graphs/ServiceDrawing';
import { readGraphParams } from './graphParams';

const LINK_LIMITS = [LINKS_AT_A_GLANCE, 150, 500, 1500];

const LAYOUTS = [
  { value: 'layers', label: 'Layers', hint: 'Callers to the left of what they call, or above it' },
  { value: 'forces', label: 'Clusters', hint: 'Services near those they are linked to' },
] as const;

interface ServiceMapProps {
  graph: ServiceGraph;
  periodText: string;
  matches: number[] | undefined;
  selected: number;
  onSelect: (service: number) => void;
}

export function ServiceMap({ graph, periodText, matches, selected, onSelect }: ServiceMapProps): ReactElement {
  const params = useUrlParams();
  const { service, depth, side, maxLinks, layout } = readGraphParams(params);
  const focal = graph.indexOf.get(service);
  const part = useMemo(
    () => partOf(graph, focal === undefined ? undefined : { service: focal, depth, side }, maxLinks),
    [graph, focal, depth, side, maxLinks],
  );
  const { services: nodes, links: edges } = part;
  const maxLayered = Math.min(useConfig().dependencies.dagMaxNumServices, LAYOUT_LIMITS.layers.edges);
  const offersLayers = edges.length <= maxLayered && nodes.length <= LAYOUT_LIMITS.layers.nodes;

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
  const undrawn = selected >= 0 && !nodes.includes(selected) && graph.services[selected].name;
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
          <Facts facts={[periodText, linkLegend(graph)].filter(Boolean)} />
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
      <ServiceDrawing
        {...{ graph, part, focal, matches, selected, onSelect }}
        method={offersLayers ? layout : 'forces'}
      />
    </div>
  );
}
