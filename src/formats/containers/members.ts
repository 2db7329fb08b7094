import { plural } from '../../trace/wording';
import { FormatError } from '../errors';
import type { FileReading } from '../format';

/**
 * How many skipped files a notice names. An export may have a log and a settings file for each of hundreds of services.
 */
const MAX_LISTED = 10;
const MAX_CAUSES_IN_REFUSAL = 3;

/** Reads the files of an archive one by one. A file that cannot be read is skipped, and the others still open. */
export class Members {
  private opened = 0;
  private readonly leftOut: { name: string; error: FormatError }[] = [];
  private readonly notices: string[] = [];

  /** `kind` completes "is a … archive". */
  constructor(
    private readonly kind: string,
    private readonly reading: FileReading,
  ) {}

  async read(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    const { limited, readMember } = this.reading;
    const name = path.replace(/^\.\//, '');
    const content = limited(chunks);
    try {
      for (const notice of await readMember(content)) this.notices.push(`${name}: ${notice}`);
      this.opened++;
    } catch (error) {
      if (!(error instanceof FormatError) || error.reason === 'too-large') throw error;
      this.leftOut.push({ name, error });
    } finally {
      await content.return(undefined);
    }
  }

  /** Says what was left out, or refuses the archive if that is all of it. */
  end(): void {
    // Damage matters more than a README.
    const all = this.leftOut.toSorted((a, b) => Number(b.error.isDamage) - Number(a.error.isDamage));
    if (this.opened === 0) {
      const causes = all.slice(0, MAX_CAUSES_IN_REFUSAL).map(({ name, error }) => `${name} ${error.message}`);
      if (all.length > causes.length) causes.push(`And ${plural(all.length - causes.length, 'more file')}`);
      const message = [`is a ${this.kind} archive with no ${all.length > 0 ? 'traces that open' : 'files'}`, ...causes];
      throw new FormatError(all.at(0)?.error.isDamage ? all[0].error.reason : 'not-traces', message.join('. '));
    }
    const { notices } = this.reading.sink;
    notices.push(...all.slice(0, MAX_LISTED).map(({ name, error }) => `${name} is left out: it ${error.message}`));
    if (all.length > MAX_LISTED) notices.push(`has ${plural(all.length - MAX_LISTED, 'more file')} that did not open`);
    notices.push(...this.notices.slice(0, MAX_LISTED));
    const unlisted = this.notices.length - MAX_LISTED;
    if (unlisted > 0) notices.push(`has ${plural(unlisted, 'more notice')}; open a file by itself to see its own`);
  }
}
