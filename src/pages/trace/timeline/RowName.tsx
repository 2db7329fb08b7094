import { Link2, TriangleAlert } from 'lucide-react';
import { memo, type ReactElement } from 'react';
import { Flag, hasChildren, labelOf, nameOf, NO_SPAN, serviceOf, type SpanIndex } from '../../../trace/table';
import { formatCount } from '../../../trace/wording';
import { colorOf as serviceColor } from '../../../ui/colors';
import { NO_NAME } from '../../../ui/NoName';
import type { RowExtras } from '../../../worker/spanJobs';
import { useTraceView } from '../context';
import { guessOf } from '../guessOf';
import { peerOf, serverOf } from './rowFacts';
import type { RowAttributes } from './useRowExtras';

/** The oddities that get a mark on the row. The milder ones are only in the details and the header's list. */
const MARKED =
  Flag.MissingParent |
  Flag.CycleCut |
  Flag.RepeatedId |
  Flag.SelfReference |
  Flag.NoStart |
  Flag.NoDuration |
  Flag.NegativeDuration;

interface RowNameProps {
  span: SpanIndex;
  /** All the spans of a folded row. */
  members: SpanIndex[] | undefined;
  collapsed: boolean;
  indentPx: number;
  showsPath: boolean;
  values: RowExtras['values'] | undefined;
  attributes: RowAttributes;
}

function Badges({ values, attributes }: { values: RowExtras['values']; attributes: RowAttributes }): ReactElement[] {
  return attributes.badges.flatMap((positions) => {
    const at = positions.find((position) => values[position] !== null);
    if (at === undefined) return [];
    const key = attributes.keys[at];
    const failed = key.endsWith('status_code') && /^5\d\d$/.test(values[at]!);
    return (
      <span key={key} className={failed ? 'badge danger' : 'badge'} title={`${key} = ${values[at]}`}>
        {values[at]}
      </span>
    );
  });
}

export const RowName = memo(function RowName(props: RowNameProps): ReactElement {
  const { span, members, collapsed, indentPx, values, attributes, showsPath } = props;
  const { trace, colorOf } = useTraceView();
  const { table } = trace;
  const flags = members?.reduce((all, member) => all | table.flags[member], 0) ?? table.flags[span];
  const closed = collapsed || members !== undefined;
  const server = collapsed ? serverOf(table, span) : NO_SPAN;
  const callee = server === NO_SPAN ? peerOf(table, span) : serviceOf(table, server);
  const parent = table.parent[span];
  const guess = showsPath ? guessOf(trace, span) : '';
  const sameService = parent !== NO_SPAN && table.service[parent] === table.service[span];
  return (
    <div role="gridcell" className="name" title={labelOf(table, span)}>
      {indentPx > 0 && <i className="guides" style={{ width: indentPx }} />}
      <i
        className={closed ? 'twisty closed' : hasChildren(table, span) ? 'twisty open' : 'twisty'}
        style={{ color: colorOf(span) }}
      />
      {flags & Flag.Error ? (
        <i className="error-mark" role="img" aria-label="Error" />
      ) : (
        closed && !!(flags & Flag.ErrorBelow) && <i className="error-mark below" role="img" aria-label="Error below" />
      )}
      {!!(flags & Flag.FollowsFrom) && <i className="follows-mark" role="img" aria-label="Follows from its parent" />}
      {sameService ? (
        <span className="service repeated">
          <span className="truncate">{serviceOf(table, span)}</span>
        </span>
      ) : (
        <span className="service">{serviceOf(table, span)}</span>
      )}
      {callee && (
        <span className="callee">
          → <i className="swatch" style={{ background: serviceColor(callee) }} /> {callee}
        </span>
      )}
      <span className="operation">{nameOf(table, server === NO_SPAN ? span : server).trim() || NO_NAME}</span>
      {members && <span className="badge fold-count">×{formatCount(members.length)}</span>}
      {guess && (
        <span className="badge guess" title={guess}>
          guess
        </span>
      )}
      {!!(flags & MARKED) && <TriangleAlert className="odd-mark" role="img" aria-label="Has warnings" />}
      {!!(flags & (Flag.LinksIn | Flag.LinksOut)) && <Link2 role="img" aria-label="Linked with other spans" />}
      {values && !members && (
        <span className="badges">
          <Badges values={values} attributes={attributes} />
        </span>
      )}
    </div>
  );
});
