import { Flag, type SpanIndex, type SpanTable } from './table';

interface Oddity {
  flag: number;
  /** Completes "3 spans: …". */
  label: string;
  /** The warning on the span: what was odd, and what was done about it. */
  warning: string;
}

/** The most informative come first. */
export const ODDITIES: readonly Oddity[] = [
  { flag: Flag.MissingParent, label: 'parent missing', warning: 'Its parent is not in this trace.' },
  {
    flag: Flag.CycleCut,
    label: 'cycle of references',
    warning: 'Its references form a cycle, so it is drawn as a root and its parent is kept as a link.',
  },
  { flag: Flag.RepeatedId, label: 'repeated ID', warning: 'Another span in this trace has the same ID.' },
  { flag: Flag.SelfReference, label: 'refers to itself', warning: 'It refers to itself; that reference is ignored.' },
  {
    flag: Flag.NoStart,
    label: 'no start time',
    warning: 'It has no usable start time, so it is drawn at the start of its parent, or of its descendants.',
  },
  {
    flag: Flag.NegativeDuration,
    label: 'negative duration',
    warning: 'It ends before it starts, so its duration counts as zero.',
  },
  {
    flag: Flag.NoDuration,
    label: 'no duration',
    warning: 'It has no usable end time; it may still have been running.',
  },
  { flag: Flag.NoService, label: 'no service name', warning: 'It names no service.' },
  {
    flag: Flag.OutsideParent,
    label: 'outside its parent',
    warning: 'It reaches outside its parent: the clocks may differ, or the parent did not wait for it.',
  },
  {
    flag: Flag.Anchor,
    label: 'stretched over descendants',
    warning: 'It lasted at most 1 µs, so it is drawn over the extent of its descendants.',
  },
  {
    flag: Flag.OtherTrace,
    label: 'parent in another trace',
    warning: 'It names a span of another trace as its parent.',
  },
];

export function warningsOf(table: SpanTable, span: SpanIndex): string[] {
  return ODDITIES.filter(({ flag }) => table.flags[span] & flag).map(({ warning }) => warning);
}
