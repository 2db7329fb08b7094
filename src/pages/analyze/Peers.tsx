import type { ReactElement } from 'react';
import { Link } from 'react-router';
import type { Standing } from '../../analysis/cohort/peers';
import { analysedSet } from '../../store/analysedSet';
import { useJob } from '../../store/useJob';
import { nameOf, serviceOf, type SpanIndex, type SpanTable } from '../../trace/table';
import { formatDuration } from '../../trace/time';
import { plural } from '../../trace/wording';
import './peers.css';

function describe({ percentile, count, median, p95 }: Standing): ReactElement {
  if (count === 1) return <>One span like this, of {formatDuration(median)},</>;
  const rank = percentile > 99 ? Math.floor(percentile * 10) / 10 : Math.round(percentile);
  return (
    <>
      <strong>Percentile {rank}</strong> of {plural(count, 'span')} like this (median {formatDuration(median)}, p95{' '}
      {formatDuration(p95)})
    </>
  );
}

/** Where a span's duration stands among those of its service and operation in the analysed set. */
export default function Peers({ table, span }: { table: SpanTable; span: SpanIndex }): ReactElement | null {
  const set = analysedSet();
  const own = { service: serviceOf(table, span), name: nameOf(table, span), duration: table.duration[span] };
  const { result, failure } = useJob('spanPeers', set ? { key: set.key, root: set.root, ...own } : null);
  if (!set || failure) return null;
  return (
    <p className="span-peers numeric" role="note" aria-label="Among its peers">
      {result !== undefined && (
        <>
          {result ? describe(result) : 'No span like this'} in the analysed <Link to={set.path}>{set.name}</Link>
        </>
      )}
    </p>
  );
}
