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
/** Of Compose, and of `kubectl logs --prefix`. A word in capitals is a level. */
const WRITER = /^(?:(?![A-Z]{4,8} )(\w[\w.-]{0,127}) +\||\[(pod\/[^\]\s]+)\])(?: |$)/;
/** Of `--timestamps`, and of a Kubernetes node's log files, where P marks a line that goes on. */
const TIME = /^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d)(?: (stdout|stderr) ([FP]))?(?: |$)/;

function fromDocker(line: string): { log: string; stream: unknown; time: string } | null {
  try {
    const { log, stream, time } = (DOCKER_LINE.test(line) ? JSON.parse(line) : {}) as Record<string, unknown>;
    return typeof log === 'string' ? { log, stream, time: typeof time === 'string' ? time : '' } : null;
  } catch {
    return null;
  }
}

/** Takes off what terminals and container runtimes put around a program's lines. */
export class LogPrefixes {
  /** Runtimes cut long lines into pieces. */
  private readonly begun = new Map<string, string>();

  /** Null for a piece of a line that goes on. */
  remove(raw: string): ProgramLine | null {
    const line = raw.replace(TERMINAL_CODES, '');
    const docker = fromDocker(line);
    if (docker)
      return this.join(
        String(docker.stream),
        docker.log.replace(/\r?\n$/, ''),
        !docker.log.endsWith('\n'),
        docker.time,
      );
    const [prefix = '', service = '', pod = ''] = WRITER.exec(line) ?? [];
    const [time = '', stream = '', mark] = TIME.exec(line.slice(prefix.length)) ?? [];
    return this.join(service + pod + stream, line.slice(prefix.length + time.length), mark === 'P', time.split(' ')[0]);
  }

  /** The lines that never ended. */
  rest(): ProgramLine[] {
    return Array.from(this.begun, ([writer, text]) => ({ writer, text, time: '' }));
  }

  private join(writer: string, piece: string, goesOn: boolean, time: string): ProgramLine | null {
    const text = (this.begun.get(writer) ?? '') + piece;
    checkLength(text.length);
    if (goesOn) this.begun.set(writer, text);
    else this.begun.delete(writer);
    return goesOn ? null : { writer, text: text.replace(TERMINAL_CODES, ''), time };
  }
}
