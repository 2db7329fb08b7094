import { findTime } from '../logs/lineTimes';
import { checkLength } from './lines';

/** A line as its program wrote it. */
export interface ProgramLine {
  /** Tells apart programs whose lines are mixed in one log. */
  writer: string;
  text: string;
  /** The time that stood before it, or beside it in Docker's JSON. */
  time: string;
}

// eslint-disable-next-line no-control-regex -- terminals' codes start with the escape character
const TERMINAL_CODES = /\x1b\[[\d;?]*[A-Za-z]|^\ufeff/g;
const DOCKER_LINE = /^\{\s*"log"\s*:/;
/**
 * The program's name that Docker Compose and `kubectl logs --prefix` put first. A word in capitals is a level instead.
 */
const WRITER = /^(?:(?![A-Z]{4,8} )(\w[\w.-]{0,127}) +\||\[(pod\/[^\]\s]+)\])(?: |$)/;
/** The time that `--timestamps` and a Kubernetes node's log files put first. In those files, P marks a partial line. */
const TIME = /^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d)(?: (stdout|stderr) ([FP]))?(?: |$)/;

function fromDocker(line: string): { log: string; stream: unknown; time: string } | null {
  try {
    const { log, stream, time } = (DOCKER_LINE.test(line) ? JSON.parse(line) : {}) as Record<string, unknown>;
    return typeof log === 'string' ? { log, stream, time: typeof time === 'string' ? time : '' } : null;
  } catch {
    return null;
  }
}

/** Whether a text starts as a log line does: with a time, or with the same key as the line before it. */
function startsLine(text: string, previous: string): boolean {
  const [firstKey] = /^\{"[^"]{1,40}":/.exec(previous) ?? [];
  return firstKey ? text.startsWith(firstKey) : (findTime(text.slice(0, 40))?.from ?? Infinity) <= 1;
}

/** Takes off what terminals and container runtimes put around a program's lines. */
export class LogPrefixes {
  /** Runtimes cut long lines into pieces. */
  private readonly begun = new Map<string, ProgramLine>();
  /** Lines whose further pieces are missing, as after a `grep`. */
  private readonly unended: ProgramLine[] = [];

  /** Null for a piece of a line that goes on. */
  remove(raw: string): ProgramLine | null {
    const line = raw.replace(TERMINAL_CODES, '');
    const docker = fromDocker(line);
    if (docker) {
      const { log, time } = docker;
      const writer = String(docker.stream);
      const begun = this.begun.get(writer);
      // Docker gives all pieces of a line one time, though old versions did not.
      if (begun && begun.time !== time && startsLine(log, begun.text)) {
        this.unended.push(begun);
        this.begun.delete(writer);
      }
      return this.join(writer, log.replace(/\r?\n$/, ''), !log.endsWith('\n'), time);
    }
    const [prefix = '', service = '', pod = ''] = WRITER.exec(line) ?? [];
    const [time = '', stream = '', mark] = TIME.exec(line.slice(prefix.length)) ?? [];
    return this.join(service + pod + stream, line.slice(prefix.length + time.length), mark === 'P', time.split(' ')[0]);
  }

  /** The lines that never ended. */
  rest(): ProgramLine[] {
    return [...this.unended, ...this.begun.values()];
  }

  private join(writer: string, piece: string, goesOn: boolean, time: string): ProgramLine | null {
    const text = (this.begun.get(writer)?.text ?? '') + piece;
    checkLength(text.length);
    if (goesOn) this.begun.set(writer, { writer, text, time });
    else this.begun.delete(writer);
    return goesOn ? null : { writer, text: text.replace(TERMINAL_CODES, ''), time };
  }
}
