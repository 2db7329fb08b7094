import { formatCount } from '../../trace/wording';

const MAX_LISTED = 5;

/** The numbers of the lines that were left out for one reason. */
export class LeftOutLines {
  count = 0;
  private readonly runs: [first: number, last: number][] = [];

  add(line: number): void {
    this.count++;
    const run = this.runs.at(-1);
    if (run?.[1] === line - 1) run[1] = line;
    else if (this.runs.length < MAX_LISTED) this.runs.push([line, line]);
  }

  /** `reason` completes "line 3 is …". */
  notices(reason: string): string[] {
    if (this.count === 0) return [];
    const listed = this.runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(', ');
    const more = this.runs.reduce((left, [first, last]) => left - (last - first + 1), this.count);
    const lines = `${listed}${more > 0 ? ` and ${formatCount(more)} more` : ''}`;
    return [
      this.count === 1 ? `line ${lines} is ${reason} and is left out` : `lines ${lines} are ${reason} and are left out`,
    ];
  }
}
