import { formatCount } from '../../trace/wording';

const MAX_LISTED = 5;

/** The numbers of the lines that were left out for one reason. */
export class LeftOutLines {
  count = 0;
  private readonly runs: [first: number, last: number][] = [];

  /** The words can be replaced, to count something other than lines. */
  constructor(
    private readonly one = 'line',
    private readonly many = 'lines',
  ) {}

  add(line: number): void {
    this.count++;
    const run = this.runs.at(-1);
    if (run?.[1] === line - 1) run[1] = line;
    else if (this.runs.length < MAX_LISTED) this.runs.push([line, line]);
  }

  /** `line 3`, or `lines 3-5, 9 and 12 more`. */
  list(): string {
    const listed = this.runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(', ');
    const more = this.runs.reduce((left, [first, last]) => left - (last - first + 1), this.count);
    return `${this.count === 1 ? this.one : this.many} ${listed}${more > 0 ? ` and ${formatCount(more)} more` : ''}`;
  }

  /** `reason` completes "line 3 is …". */
  notices(reason: string): string[] {
    const verb = this.count === 1 ? 'is' : 'are';
    return this.count === 0 ? [] : [`${this.list()} ${verb} ${reason} and ${verb} left out`];
  }
}
