import { useMemo, useRef, type ReactElement } from 'react';
import type { ChangedLink, Side } from '../../analysis/diagnosis/report';
import { formatMeasure } from '../../analysis/diagnosis/titles';
import { sideWordsOf } from '../../analysis/diagnosis/sideWords';
import { partOf, type GraphPart, type ServiceGraph, type ServiceLink } from '../../analysis/services/serviceGraph';
import { oneOf } from '../../store/paramValues';
import { setParams, useParam } from '../../store/urlParams';
import { formatCount, plural } from '../../trace/wording';
import { Choice } from '../../ui/Choice';
import { useSize } from '../../ui/useSize';
import type { PageDiagnosis } from '../../worker/diagnosis/diagnosisJobs';
import { figuresText } from '../graphs/linkText';
import { ServiceDrawing, type DrawingMarks } from '../graphs/ServiceDrawing';

type Scope = 'near' | 'all';

const SCOPES = [
  { value: 'near', label: 'Near suspects' },
  { value: 'all', label: 'All' },
] as const;

/** In less width than this, the whole map is too small to read. */
const MIN_PX_PER_LINK = 30;

const SUFFIXES: Partial<Record<ChangedLink['kind'], string>> = {
  failures: ' failed',
  'call-count': ' calls',
  'calls-appeared': ' call it',
  'calls-vanished': ' call it',
};

function changeText({ kind, measure }: ChangedLink): string {
  const suffix = SUFFIXES[kind] ?? (measure.unit === 'share' ? ' slow' : '');
  return `${formatMeasure(measure, measure.before)} → ${formatMeasure(measure, measure.after)}${suffix}`;
}

function linkBetween(graph: ServiceGraph, from: string, to: string): ServiceLink | undefined {
  const outbound = graph.services[graph.indexOf.get(from) ?? -1]?.outbound ?? [];
  return outbound.map((link) => graph.links[link]).find((link) => graph.services[link.to].name === to);
}

function marksOf({ diagnosis: { map, suspects }, graphs, choice }: PageDiagnosis): DrawingMarks {
  const { whole } = graphs;
  const changes = new Map(map.links.map((change) => [linkBetween(whole, change.from, change.to), change]));
  const ranks = new Map(map.services.map((one) => [one.service, one]));
  const nameAt = (service: number): string => whole.services[service].name;
  const sideText = (side: Side, { from, to }: ServiceLink): string => {
    const figures = linkBetween(graphs[side], nameAt(from), nameAt(to))?.figures;
    return figures ? figuresText(figures) : sideWordsOf(choice).isChange ? `no calls ${side}` : 'no calls';
  };
  return {
    service: (at) => ranks.get(nameAt(at)),
    // Red is for what got worse, so failures that were there all along are plain.
    link(link) {
      const change = changes.get(link);
      return change
        ? { text: changeText(change), tone: change.worse ? 'worse' : 'changed' }
        : { text: sideText('after', link) };
    },
    describeLink: (link) => `${sideText('before', link)} → ${sideText('after', link)}`,
    note: (at) => suspects.find((one) => one.significant && one.service === nameAt(at))?.title,
  };
}

/**
 * Changed links are always drawn, however few calls they have, and so is a selected weak lead. Around them go their
 * services' other links, or else the busiest of all.
 */
function partToDraw({ diagnosis: { map }, graphs: { whole } }: PageDiagnosis, scope: Scope, lead?: string): GraphPart {
  const suspects = [...map.services.map(({ service }) => service), ...(lead ? [lead] : [])].flatMap(
    (name) => whole.indexOf.get(name) ?? [],
  );
  const changed = map.links.map(({ from, to }) => whole.links.indexOf(linkBetween(whole, from, to)!));
  const around =
    scope === 'near'
      ? suspects.map((service) => partOf(whole, { service, depth: 1, side: 'both' }))
      : [partOf(whole, undefined)];
  const links = [...new Set([...around.flatMap((part) => part.links), ...changed.filter((link) => link >= 0)])];
  const linked = links.flatMap((link) => [whole.links[link].from, whole.links[link].to]);
  const services = [...new Set([...around.flatMap((part) => part.services), ...linked, ...suspects])];
  return { services, links, linksInReach: whole.links.length };
}

interface ChangeMapProps {
  answer: PageDiagnosis;
  selected: string;
  onSelect: (service: string) => void;
}

/** The services of both sides, with the suspects numbered and the changed links drawn heavily. */
export function ChangeMap({ answer, selected, onSelect }: ChangeMapProps): ReactElement {
  const graph = answer.graphs.whole;
  const { services, links } = answer.diagnosis.map;
  const frame = useRef<HTMLElement>(null);
  const { width } = useSize(frame);
  const asked = oneOf(useParam('map'), ['near', 'all'], graph.links.length * MIN_PX_PER_LINK > width ? 'near' : 'all');
  const scope = services.length > 0 ? asked : 'all';
  const marks = useMemo(() => marksOf(answer), [answer]);
  const lead = answer.diagnosis.suspects.find((one) => !one.significant && one.service === selected)?.service;
  const part = useMemo(() => partToDraw(answer, scope, lead), [answer, scope, lead]);
  const { isChange } = sideWordsOf(answer.choice);
  const drawn = part.links.length < graph.links.length ? `${formatCount(part.links.length)} of ` : '';
  return (
    <section ref={frame} className="change-map" aria-label="Service map">
      <div className="toolbar">
        <span className="muted spacer">
          {drawn + plural(graph.links.length, 'link')}, with the median and failures{' '}
          {isChange ? 'after' : 'in the failed traces'}.
          {links.length > 0 && ` Heavy ones show ${isChange ? 'the change' : 'successful → failed'}.`}
        </span>
        {services.length > 0 && (
          <Choice small label="Drawn services" options={SCOPES} value={scope} onChange={(map) => setParams({ map })} />
        )}
      </div>
      {width > 0 && (
        <ServiceDrawing
          {...{ graph, part, marks }}
          home={graph.indexOf.get(services[0]?.service)}
          selected={graph.indexOf.get(selected)}
          onSelect={(service) => onSelect(graph.services[service].name)}
        />
      )}
    </section>
  );
}
