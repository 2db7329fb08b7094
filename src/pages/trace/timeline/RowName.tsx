import { Link2, TriangleAlert } from 'lucide-react';
import { memo, type ReactElement, type ReactNode } from 'react';
import { Flag, hasChildren, labelOf, nameOf, NO_SPAN, serviceOf, type SpanIndex } from '../../../trace/table';
import { formatCount } from '../../../trace/wording';
import { LongName } from '../../../ui/LongName';
import { packageParts } from '../../../ui/nameParts';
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

/** What instrumentation writes where it has no value. */
const SAYS_NOTHING = /^\s*(unknown|undefined|null|none|n\/a)?\s*$/i;

interface RowNameProps {
  span: SpanIndex;
  /** All the spans of a folded row. */
  members: SpanIndex[] | undefined;
  collapsed: boolean;
  indentPx: number;
  shortService: string;
  showsPath: boolean;
  extras: RowExtras | undefined;
  attributes: RowAttributes;
}

function Badges({ values, attributes }: { values: RowExtras['values']; attributes: RowAttributes }): ReactElement[] {
  return attributes.badges.flatMap((positions) => {
    const at = positions.find((position) => !SAYS_NOTHING.test(values[position] ?? ''));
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

function Operation({ name, isBare }: { name: string; isBare: boolean }): ReactElement {
  const parts = packageParts(name);
  if (!parts) return <LongName className={isBare ? 'operation bare' : 'operation'} name={name} />;
  return (
    <span className="operation qualified">
      <span className="package">
        {parts.packageName}
        <span>{parts.separator}</span>
      </span>
      <LongName name={parts.member} />
    </span>
  );
}

interface NameCellProps {
  title: string;
  service: string;
  shortService: string;
  /** The row above it in the tree has the same service. */
  repeatsService: boolean;
  indentPx: number;
  children: ReactNode;
}

/** The service's column, and then the tree. An abbreviated service is still there in full for a screen reader. */
export function NameCell({
  title,
  service,
  shortService,
  repeatsService,
  indentPx,
  children,
}: NameCellProps): ReactElement {
  return (
    <div role="gridcell" className="name" title={title}>
      <span
        className={repeatsService ? 'service repeated' : 'service'}
        data-short={shortService === service ? undefined : shortService}
      >
        {service}
      </span>
      {indentPx > 0 && <i className="guides" style={{ width: indentPx }} />}
      {children}
    </div>
  );
}

export const RowName = memo(function RowName(props: RowNameProps): ReactElement {
  const { span, members, collapsed, indentPx, shortService, extras, attributes, showsPath } = props;
  const { trace, colorOf } = useTraceView();
  const { table } = trace;
  const flags = members?.reduce((all, member) => all | table.flags[member], 0) ?? table.flags[span];
  const closed = collapsed || members !== undefined;
  const server = collapsed ? serverOf(table, span) : NO_SPAN;
  const subject = server === NO_SPAN ? extras?.subject : undefined;
  const callee = server === NO_SPAN ? peerOf(table, span) || subject?.host : serviceOf(table, server);
  const name = nameOf(table, server === NO_SPAN ? span : server).trim();
  const parent = table.parent[span];
  const guess = showsPath ? guessOf(trace, span) : '';
  return (
    <NameCell
      title={labelOf(table, span) + (subject?.text ? `\n${subject.action}` : '')}
      service={serviceOf(table, span)}
      repeatsService={parent !== NO_SPAN && table.service[parent] === table.service[span]}
      {...{ shortService, indentPx }}
    >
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
      {callee && (
        <span className="callee">
          → {server !== NO_SPAN && <i className="swatch" style={{ background: colorOf(server) }} />} {callee}
        </span>
      )}
      <Operation name={name} isBare={Boolean(subject?.text)} />
      {subject?.text && (
        <LongName className={name.includes(' ') ? 'subject after-words' : 'subject'} name={subject.text} />
      )}
      {members && <span className="badge fold-count">×{formatCount(members.length)}</span>}
      {guess && (
        <span className="badge guess" title={guess}>
          guess
        </span>
      )}
      {!!(flags & MARKED) && <TriangleAlert className="odd-mark" role="img" aria-label="Has warnings" />}
      {!!(flags & (Flag.LinksIn | Flag.LinksOut)) && <Link2 role="img" aria-label="Linked with other spans" />}
      {extras && !members && (
        <span className="badges">
          <Badges values={extras.values} attributes={attributes} />
        </span>
      )}
    </NameCell>
  );
});
