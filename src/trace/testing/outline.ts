import { ODDITIES } from '../oddities';
import { endOf, Flag, hasFlag, labelOf } from '../table';

const ODD_FLAGS = Object.entries(Flag).filter(([, flag]) => ODDITIES.some((oddity) => oddity.flag === flag));

/** The lines of a table's picture, as `drawTrace` reads it, with the names of what is odd in place of tags. */
export function outline(table) {
  return Array.from({ length: table.count }, (_, span) => {
    const lead = '  '.repeat(table.depth[span]) + (hasFlag(table, span, Flag.FollowsFrom) ? '~' : '');
    const odd = ODD_FLAGS.filter(([, flag]) => hasFlag(table, span, flag)).map(([name]) => ` ${name}`);
    return `${lead}${labelOf(table, span)} ${table.start[span] / 1000}-${endOf(table, span) / 1000}${odd.join('')}`;
  });
}
