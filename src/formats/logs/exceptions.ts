import type { Attribute } from '../../trace/span';
import { present } from '../otlp/span';

/** A frame of Java, .NET or Node, of Python, of Go, of Ruby, or of PHP. */
const FRAME = /^\s+at \S|^[\s|]+File ".*", line \d|^\t\S+\.go:\d|^\s+from \S+:\d+:in |^#\d+ \S+\(\d+\): /m;
const PYTHON_HEADING = /^.*Traceback \(most recent call last\)/m;
/** A name with a package, or one that says what it is, and then the message. */
const THROWN =
  /^\s*(?:Exception in thread ".*" )?((?:[a-z_]\w*\.)+[A-Z][\w$]*|[\w.$]*(?:Error|Exception))(?: \[\w+\]| \(0x\w+\))?(?:: (.*))?$/m;

/** Whether a line can be nothing but a part of a stack trace. */
export const isOfStackTrace = (line: string): boolean =>
  /^(Caused by: |Traceback \(|During handling of |The above exception |goroutine \d|#\d+ )/.test(line) ||
  THROWN.test(line);

/** Splits the lines below a log line into more of its message, and its stack trace. */
export function splitStackTrace(text: string): [message: string, stackTrace: string] {
  const frame = text.search(FRAME);
  if (frame < 0) return [text, ''];
  const above = text.slice(0, frame);
  const heading = [PYTHON_HEADING, THROWN].map((pattern) => above.search(pattern)).find((at) => at >= 0) ?? 0;
  return [text.slice(0, heading).trimEnd(), text.slice(heading)];
}

/** Python names the exception after its last frame, and the others before their first. */
function thrownIn(stackTrace: string): (string | undefined)[] {
  if (!PYTHON_HEADING.test(stackTrace)) return THROWN.exec(stackTrace)?.slice(1) ?? [];
  const afterFrames = stackTrace.slice(stackTrace.lastIndexOf('  File "') + 1);
  return /^([A-Za-z_][\w.]*)(?:: (.*))?$/m.exec(afterFrames)?.slice(1) ?? [];
}

export interface Thrown {
  type?: string;
  message?: string;
  stackTrace?: string;
}

/** What is not given is taken from the stack trace. */
export function exceptionAttributes({ type, message, stackTrace = '' }: Thrown): Attribute[] {
  const [thrownType, thrownMessage] = stackTrace && !(type && message) ? thrownIn(stackTrace) : [];
  return [
    ...present('exception.type', type || thrownType),
    ...present('exception.message', message || thrownMessage?.trimEnd()),
    ...present('exception.stacktrace', stackTrace),
  ];
}
