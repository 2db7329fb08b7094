import { ChevronRight } from 'lucide-react';
import { Fragment, type ReactElement } from 'react';
import { labelOf, NO_SPAN, type SpanIndex } from '../../trace/table';
import { formatCount, plural } from '../../trace/wording';
import { useTraceView } from './context';

const MAX_ANCESTORS = 4;

export function Breadcrumb(): ReactElement {
  const { trace, scope, focusOn } = useTraceView();
  const { table } = trace;
  const { root } = scope;
  const ancestors: SpanIndex[] = [];
  for (let above = table.parent[root]; above !== NO_SPAN && ancestors.length < MAX_ANCESTORS;) {
    ancestors.unshift(above);
    above = table.parent[above];
  }
  const skipped = table.depth[root] - ancestors.length;
  return (
    <nav className="toolbar breadcrumb" aria-label="Focus">
      <button className="link" onClick={() => focusOn(NO_SPAN)}>
        Whole trace
      </button>
      {skipped > 0 && (
        <>
          <ChevronRight />
          <span className="muted">{formatCount(skipped)} more</span>
        </>
      )}
      {ancestors.map((span) => (
        <Fragment key={span}>
          <ChevronRight />
          <button className="link truncate" title={labelOf(table, span)} onClick={() => focusOn(span)}>
            {labelOf(table, span)}
          </button>
        </Fragment>
      ))}
      <ChevronRight />
      <strong className="truncate" aria-current="location">
        {labelOf(table, root)}
      </strong>
      <span className="muted">{plural(table.subtreeEnd[root] - root, 'span')}</span>
    </nav>
  );
}
