import { bothSides, type Sides } from '../../analysis/diagnosis/report';
import type { TimeSpan, TimeSplit } from '../../analysis/diagnosis/split';
import { oneOf, type ParamChanges } from '../../store/paramValues';
import type { SideChoice } from '../../worker/diagnosis/request';

const SIDE_KINDS = ['time', 'periods', 'files', 'attribute', 'failure'] as const;

export type SideKind = SideChoice['by'];

/** All that says how the traces are divided, or names a part of the answer. Other parameters name the traces. */
export const NO_CHOICE = {
  by: '',
  at: '',
  during: '',
  before: '',
  after: '',
  key: '',
  in: '',
  suspect: '',
  evidence: '',
};

const readTime = (text: string | null | undefined): number | undefined =>
  /^\d{1,18}$/.test(text ?? '') ? Number(text) : undefined;

function readSpan(text: string | null): TimeSpan | undefined {
  const [start, end] = (text ?? '').split('-').map(readTime);
  return start !== undefined && end !== undefined && start < end ? { start, end } : undefined;
}

const spanParam = ({ start, end }: TimeSpan): string => `${start}-${end}`;

function readSplit(params: URLSearchParams): TimeSplit | undefined {
  const [at, during] = [readTime(params.get('at')), readSpan(params.get('during'))];
  return during ? { by: 'range', ...during } : at === undefined ? undefined : { by: 'moment', at };
}

/** What cannot be read is left open. */
export function readChoice(params: URLSearchParams, usual: SideKind = 'time'): SideChoice {
  const split = readSplit(params);
  const by = oneOf(params.get('by'), SIDE_KINDS, split ? 'time' : usual);
  const lists: Sides<string[]> = bothSides((side) => params.getAll(side));
  switch (by) {
    case 'time':
      return { by, split };
    case 'periods': {
      const { before, after } = bothSides((side) => readSpan(params.get(side)));
      return { by, periods: before && after && { before, after } };
    }
    case 'files':
      return { by, ...lists };
    case 'attribute':
      return { by, key: params.get('key') ?? '', service: params.get('in') ?? '', ...lists };
    case 'failure':
      return { by };
  }
}

export function choiceParams(choice: SideChoice): ParamChanges {
  const params = { ...NO_CHOICE, by: choice.by };
  switch (choice.by) {
    case 'time': {
      const { split } = choice;
      return { ...params, ...(split && (split.by === 'moment' ? { at: split.at } : { during: spanParam(split) })) };
    }
    case 'periods': {
      const { periods } = choice;
      return { ...params, ...(periods && bothSides((side) => spanParam(periods[side]))) };
    }
    case 'files':
      return { ...params, before: choice.before, after: choice.after };
    case 'attribute':
      return { ...params, key: choice.key, in: choice.service, before: choice.before, after: choice.after };
    case 'failure':
      return params;
  }
}
