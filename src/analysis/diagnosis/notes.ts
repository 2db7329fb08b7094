/** What limits a diagnosis, and what differs between the sides without being a suspect. */
import { groupBy, largest } from '../common/lists';
import { shortened } from '../common/wording';
import { missingLogNotes } from './logs/coverage';
import { Matched } from './matched';
import { bothSides, SIDES } from './report';
import { kindLabel, RARE_KINDS } from './requestKinds';
import type { Comparison, Sample } from './samples';
import { formatPercent } from './titles';

/** A request's share of the traffic must move by this much, and beyond chance, to be worth a note. */
const MIN_MIX_CHANGE = 0.1;
/** One in a thousand: strict, because the request tested is the one that moved most. */
const MIN_MIX_SURPRISE = 3;
const MAX_NAMES = 3;

function mixNote(comparison: Comparison): string[] {
  const counts = bothSides((side) => {
    const byKind = groupBy(comparison[side].digests, comparison[side].kindOf);
    return new Map(byKind.map((like) => [comparison[side].kindOf(like[0]), like.length]));
  });
  const shareOf = (kind: number): Record<'before' | 'after', number> =>
    bothSides((side) => (counts[side].get(kind) ?? 0) / comparison[side].digests.length);
  const moveOf = (kind: number): number => Math.abs(shareOf(kind).after - shareOf(kind).before);
  const kind = largest([...counts.after.keys(), ...counts.before.keys()], moveOf);
  const all = new Matched(bothSides((side) => comparison[side].requests.map((one) => ({ kind: 0, of: one.kind }))));
  if (moveOf(kind) < MIN_MIX_CHANGE || all.shareSurprise(({ of }) => of === kind) < MIN_MIX_SURPRISE) return [];
  const { before, after } = bothSides((side) => formatPercent(shareOf(kind)[side]));
  const label = shortened(kindLabel(comparison.source, kind));
  const { words } = comparison;
  const shares = words.isChange
    ? `went from ${before} to ${after} of the traces`
    : `is ${after} of the ${words.traces}, ${words.against(before, 'after')}`;
  return [`The mix of requests differs, which is no suspect: ${label} ${shares}.`];
}

/** Rare requests are compared as one kind, but a reader wants to know which they are. */
const ownKindOf = ({ kind, digest }: Sample): number => (kind === RARE_KINDS ? digest.request : kind);

function unmatchedNotes(comparison: Comparison, compared: Matched<Sample>): string[] {
  const shared = new Set(compared.items.after.map(({ kind }) => kind));
  return SIDES.flatMap((side) => {
    const left = comparison[side].requests.filter(({ kind }) => !shared.has(kind));
    if (left.length === 0) return [];
    const kinds = groupBy(left, ownKindOf).sort((a, b) => b.length - a.length);
    const names = kinds.slice(0, MAX_NAMES).map(([one]) => shortened(kindLabel(comparison.source, ownKindOf(one))));
    const more = kinds.length > MAX_NAMES ? ` and ${kinds.length - MAX_NAMES} more` : '';
    return `${comparison.words.count(left.length, side)} could not be compared, since the other side has no such requests: ${names.join(', ')}${more}.`;
  });
}

export function notesOf(comparison: Comparison, compared: Matched<Sample>): string[] {
  if (SIDES.some((side) => comparison[side].digests.length === 0)) return [];
  return [...mixNote(comparison), ...unmatchedNotes(comparison, compared), ...missingLogNotes(comparison)];
}
