import type { Trace } from '../../trace/buildTrace';
import { Kind, KIND_NAMES } from '../../trace/table';
import { plural } from '../../trace/wording';
import { findingsOf } from '../findings/findings';
import { unpaced, type Pace } from '../common/pacing';
import type { Wanted } from './completion';
import { isNumber } from './numbers';
import { FIELD_MEANINGS, FIELDS, type Field } from './query';
import { spellKey, spellValue } from './terms';
import { vocabularyOf } from './vocabulary';

export interface Suggestion {
  /** As it goes into the query, with any quotes. */
  spelling: string;
  /** A count or a meaning; may be empty. */
  note: string;
}

export const MAX_SUGGESTIONS = 50;

interface Choice {
  text: string;
  /** The heavier comes first. */
  weight: number;
  note?: string;
  /** It goes into the query as it is, without quoting. */
  isLiteral?: boolean;
}

const literals = (texts: readonly string[]): Choice[] => texts.map((text) => ({ text, weight: 0, isLiteral: true }));

function countsOf(column: Int32Array | Uint8Array, distinct: number): Int32Array {
  const counts = new Int32Array(distinct);
  for (let span = 0; span < column.length; span++) counts[column[span]]++;
  return counts;
}

function columnChoices(texts: readonly string[], column: Int32Array | Uint8Array): Choice[] {
  const counts = countsOf(column, texts.length);
  return texts.map((text, index) => ({ text, weight: counts[index] })).filter(({ weight }) => weight > 0);
}

async function fieldChoices(trace: Trace, field: Field, typed: string, pace: Pace): Promise<Choice[]> {
  const { table } = trace;
  switch (field) {
    case 'service':
      return columnChoices(table.services, table.service);
    case 'name':
      return columnChoices(table.names, table.name);
    case 'kind':
      return columnChoices(
        KIND_NAMES,
        table.kind.map((kind) => kind || Kind.Internal),
      );
    case 'error':
    case 'critical':
      return literals(['true', 'false']);
    case 'duration':
    case 'self': {
      const amount = /^\d+(\.\d+)?/.exec(typed)?.[0];
      return literals(amount ? ['ms', 's', 'us'].map((unit) => amount + unit) : ['1ms', '10ms', '100ms', '1s']);
    }
    case 'finding':
      return (await findingsOf(trace, pace)).map(({ id, title }) => ({ text: id, weight: 0, note: title }));
  }
}

async function choicesFor(trace: Trace, wanted: Wanted, pace: Pace): Promise<Choice[]> {
  if (wanted.type === 'field') return fieldChoices(trace, wanted.field, wanted.typed, pace);
  const { keys, isWhole } = await vocabularyOf(trace, pace);
  // The counts of a sample would mislead.
  const note = isWhole ? undefined : '';
  if (wanted.type === 'key') {
    const fields = FIELDS.map((text) => ({
      text,
      weight: Number.MAX_VALUE,
      note: FIELD_MEANINGS[text],
      isLiteral: true,
    }));
    return [...fields, ...Array.from(keys, ([text, { spans }]) => ({ text, weight: spans, note }))];
  }
  const values = Array.from(keys.get(wanted.key)?.values ?? [], ([text, weight]) => ({ text, weight, note }));
  const anyValue = { text: '*', weight: -1, note: 'any value', isLiteral: true };
  return keys.has(wanted.key) ? [...values, anyValue] : [];
}

/** Those that are what was typed come first, then those that begin with it, and within each the commonest. */
export async function suggestionsFor(trace: Trace, wanted: Wanted, pace: Pace = unpaced): Promise<Suggestion[]> {
  const typed = wanted.typed.toLowerCase();
  const tiers: Choice[][] = [[], [], []];
  for (const choice of await choicesFor(trace, wanted, pace)) {
    const text = choice.text.toLowerCase();
    const at = text.indexOf(typed);
    if (at >= 0) tiers[at > 0 ? 2 : text === typed && typed !== '' ? 0 : 1].push(choice);
  }
  // A number is left bare where that changes nothing, so that it suits > and < as well.
  const spellNumberOrText = (text: string): string =>
    spellValue(isNumber(text) && String(+text) === text ? +text : text);
  const spell = wanted.type === 'key' ? spellKey : spellNumberOrText;
  return tiers
    .flatMap((tier) => tier.sort((a, b) => b.weight - a.weight).slice(0, MAX_SUGGESTIONS))
    .slice(0, MAX_SUGGESTIONS)
    .map(({ text, weight, note, isLiteral }) => ({
      spelling: isLiteral ? text : spell(text),
      note: note ?? (weight > 0 ? plural(weight, 'span') : ''),
    }));
}
