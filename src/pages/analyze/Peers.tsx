import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { percentileAmong, type Peers as OperationPeers } from '../../analysis/cohort/peers';
import { analyzedSet } from '../../store/analyzedSet';
import { nameOf, serviceOf, type SpanIndex, type SpanTable } from '../../trace/table';
import { formatDuration, type Nanoseconds } from '../../trace/time';
import { plural } from '../../trace/wording';
import './peers.css';

function describe(peers: OperationPeers, duration: Nanoseconds): ReactElement {
  const { count, median, p95 } = peers;
  if (count === 1) return <>One span like this, of {formatDuration(median)},</>;
  const percentile = percentileAmong(peers, duration);
  const rank = percentile > 99 ? Math.floor(percentile * 10) / 10 : Math.round(percentile);
  return (
    <>
      <strong>Percentile {rank}</strong> of {plural(count, 'span')} like this (median {formatDuration(median)}, p95{' '}
      {formatDuration(p95)})
    </>
  );
}

/** Where a span's duration stands among those of its service and operation in the analyzed set. */
export default function Peers({ table, span }: { table: SpanTable; span: SpanIndex }): ReactElement | null {
  const set = analyzedSet();
  const [service, name] = [serviceOf(table, span), nameOf(table, span)];
  const peers = set?.operations.find((one) => one.service === service && one.name === name);
  if (!set || (!peers && !set.isComplete)) return null;
  return (
    <p className="span-peers numeric" role="note" aria-label="Among its peers">
      {peers ? describe(peers, table.duration[span]) : 'No span like this'} in the analyzed{' '}
      <Link to={{ pathname: '/analyze', search: set.search }}>{set.name}</Link>
    </p>
  );
}
