import { CircleAlert, Crosshair, EyeOff, List, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link, useNavigate } from 'react-router';
import type { ServicePathNode } from '../../analysis/services/servicePathGraph';
import type { ServicePathFocus } from '../../analysis/services/servicePathSteps';
import { embedParams } from '../../store/environment';
import { traceUrl } from '../../store/pageUrls';
import { useUrlParams } from '../../store/urlParams';
import { formatDuration } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';
import { colorOf } from '../../ui/colors';
import { IconButton } from '../../ui/IconButton';
import { DataTable, type Column } from '../../ui/table/DataTable';
import { useShortId } from '../../store/useShortId';
import { listLabel, listUrl } from '../../store/listUrl';
import { figuresOf, nodeName } from './PathMap';

function Examples({ node: { examples, traces } }: { node: ServicePathNode }): ReactElement {
  const navigate = useNavigate();
  const params = useUrlParams();
  const shortId = useShortId();
  const longest = Math.max(...examples.map(({ duration }) => duration));
  const pathOf = (row: number): string =>
    traceUrl(examples[row].traceId, { uiFind: examples[row].spanId, ...Object.fromEntries(embedParams(params)) });
  const columns: Column[] = [
    {
      id: 'trace',
      label: (examples.length < traces ? `${formatCount(examples.length)} of ` : '') + plural(traces, 'trace'),
      hint: 'Those that failed here come first, then the slowest',
      width: 150,
      grow: 1,
      title: (row) => examples[row].traceName,
      cell: (row) => (
        <>
          <Link to={pathOf(row)} tabIndex={-1}>
            <code>{shortId(examples[row].traceId)}</code>
          </Link>
          <span className="truncate spacer">{examples[row].traceName}</span>
          {examples[row].failed && <CircleAlert className="path-errors" role="img" aria-label="Failed here" />}
        </>
      ),
    },
    {
      id: 'time',
      label: 'Time here',
      width: 84,
      numeric: true,
      cell: (row) => formatDuration(examples[row].duration),
      bar: (row) => examples[row].duration / longest,
    },
  ];
  return (
    <DataTable
      label="Traces"
      rowCount={examples.length}
      columns={columns}
      onActivate={(row) => void navigate(pathOf(row))}
    />
  );
}

interface NodePaneProps {
  node: ServicePathNode;
  focal: ServicePathNode;
  onFocus: (focus: ServicePathFocus) => void;
  onHide: (service: string) => void;
  onClose: () => void;
}

export function NodePane({ node, focal, onFocus, onHide, onClose }: NodePaneProps): ReactElement {
  const { service, operation, examples, traces } = node;
  return (
    <aside className="graph-pane" aria-label="Selected node">
      <div className="pane-head">
        <div>
          <span className="swatch" style={{ background: colorOf(service) }} />
          <h2>{nodeName(node)}</h2>
          <IconButton small icon={X} label="Close the details" onClick={onClose} />
        </div>
        <dl className="path-figures numeric">
          {figuresOf(node, focal).map(([name, value]) => (
            <div key={name}>
              <dt className="muted">{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        <div className="pane-actions">
          {nodeName(node) !== nodeName(focal) && (
            <button className="button" onClick={() => onFocus({ service, operation })}>
              <Crosshair /> Focus
            </button>
          )}
          <Link
            className="button"
            to={listUrl(examples)}
            title="List them as search results, to plot, compare or download"
          >
            <List /> {listLabel(traces, 'List traces')}
          </Link>
          {service !== focal.service && (
            <button
              className="button"
              title={`Hide ${service} and what lies beyond it`}
              onClick={() => onHide(service)}
            >
              <EyeOff /> Hide
            </button>
          )}
        </div>
      </div>
      <Examples key={node.id} node={node} />
    </aside>
  );
}
