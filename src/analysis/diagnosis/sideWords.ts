import { plural } from '../../trace/wording';
import type { Side, Sides } from './report';

/** How a diagnosis speaks of its sides. Failed and successful traces run at the same time, so neither is "before". */
export interface SideWords {
  /** The sides are two states of a system, so a difference is a change. */
  isChange: boolean;
  names: Sides<string>;
  /** `12 traces before`. */
  count: (traces: number, side: Side) => string;
  /** The traces that a share on the second side is a share of. */
  traces: string;
  /** Follows a figure of the second side, and gives that of the first. */
  against: (figure: string, higher: Side) => string;
  /** Follows the name of the main suspect. */
  verdict: (worse: boolean) => string;
}

export const BEFORE_AND_AFTER: SideWords = {
  isChange: true,
  names: { before: 'Before', after: 'After' },
  count: (traces, side) => `${plural(traces, 'trace')} ${side}`,
  traces: 'traces',
  against: (figure, higher) => `${higher === 'after' ? 'up' : 'down'} from ${figure}`,
  verdict: (worse) => (worse ? 'got worse' : 'changed'),
};

export const BY_OUTCOME: SideWords = {
  isChange: false,
  names: { before: 'Successful', after: 'Failed' },
  count: (traces, side) => plural(traces, side === 'after' ? 'failed trace' : 'successful trace'),
  traces: 'failed traces',
  against: (figure) => `against ${figure} in successful ones`,
  verdict: () => 'stands out in the failed traces',
};

export const sideWordsOf = ({ by }: { by: string }): SideWords => (by === 'failure' ? BY_OUTCOME : BEFORE_AND_AFTER);
