import { memo, type ReactElement } from 'react';
import { serviceOf, type SpanIndex } from '../../../trace/table';
import { plural } from '../../../trace/wording';
import { packageParts } from '../../../ui/nameParts';
import { useTraceView } from '../context';
import { NameCell } from './RowName';

/** This many names already overflow a row. */
const MAX_NAMES = 6;

interface MinorRunNameProps {
  /** The siblings that share the row. */
  members: SpanIndex[];
  indentPx: number;
  shortService: string;
}

/** Counts the spans that the overview has folded into a row, and names the first few. */
export const MinorRunName = memo(function MinorRunName({
  members,
  indentPx,
  shortService,
}: MinorRunNameProps): ReactElement {
  const { table } = useTraceView().trace;
  const [first] = members;
  const count = plural(table.subtreeEnd[members.at(-1)!] - first, 'span');
  const services = new Set(members.map((span) => table.service[span])).size;
  const service = services > 1 ? plural(services, 'service') : serviceOf(table, first);
  const names = [...new Set(members.map((span) => table.name[span]))]
    .slice(0, MAX_NAMES)
    .map((name) => table.names[name]);
  return (
    <NameCell
      title={[`Click to show these ${count}`, ...names].join('\n')}
      shortService={services > 1 ? service : shortService}
      repeatsService
      {...{ service, indentPx }}
    >
      <i className="twisty closed" />
      <span className="badge fold-count">{count}</span>
      <span className="truncate muted">{names.map((name) => packageParts(name)?.member ?? name).join(', ')}</span>
    </NameCell>
  );
});
