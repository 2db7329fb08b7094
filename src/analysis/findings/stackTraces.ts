const PYTHON_HEADING = /(?:\+ Exception Group )?Traceback \((?:most recent call|innermost) last\):/;

/** Where the frames begin in the styles that put the message first. Repeats are bounded, since texts can be huge. */
const FIRST_FRAME = new RegExp(
  [
    // Java, .NET and Node: an indented `at`, then a call or a file position.
    /\n[ \t]{1,20}at (?:async |new )?[^\s(]{1,400}(?: \[as \S{1,99}\])?(?: ?\(|:\d+:\d+)/,
    // The same, where line breaks were turned into spaces.
    /\sat (?:async |new )?[^\s(]{1,400} ?\([^\s()]{1,400}(?:\.(?:java|kt|scala):\d+|:\d+:\d+)\)/,
    /\s{3}at [^\s(]{1,400}\.[^\s(.]{1,200}\(/,
    // Go: a panic's dump, or a function with its file on the next line.
    /(?:^|\s)goroutine \d+ [^[\n]{0,80}\[[^\]\n]{1,80}\]:/,
    /\n[^\n]{1,400}\n\t[^\n]{1,400}\.go:\d+/,
    // Python without its heading, Ruby, PHP and Rust.
    /\n +File "[^\n"]{1,400}", line \d/,
    /\n[ \t]{1,20}from \S{1,400}:\d+:in /,
    /\s[Ss]tack (?:back)?trace:\r?\n/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** Python names the exception after the last frame. Empty if the traceback was cut off before that. */
function pythonException(traceback: string): string {
  // An exception group draws a margin around its members.
  const lines = traceback.split(/\r?\n/).map((line) => line.replace(/^ +\| ?/, ''));
  const afterFrames = lines.slice(lines.findLastIndex((line) => /^ +File "/.test(line)) + 1);
  const first = afterFrames.findIndex((line) => /^[A-Za-z_][\w.<>]*(?::|$)/.test(line));
  if (first < 0) return '';
  const said = afterFrames.slice(first).filter((line) => !/^ +\+-/.test(line));
  return said.join('\n').trim();
}

function withoutPythonFrames(text: string, heading: RegExpExecArray): string {
  const before = text.slice(0, heading.index).trim();
  const exception = pythonException(text.slice(heading.index + heading[0].length));
  const [, name = '', message = ''] = /^([^:]*):? ?(.*)/.exec(exception) ?? [];
  if (exception === '') return before;
  const isRepeated = before === '' || before.includes(name) || (message !== '' && before.includes(message));
  return isRepeated ? exception : `${before.replace(/:$/, '')}: ${exception}`;
}

/** What a failure's message says, without the stack frames that came with it. */
export function withoutStackTrace(recorded: string): string {
  // A message that was quoted on its way has its line breaks as escapes.
  const text = recorded.includes('\n') ? recorded : recorded.replaceAll('\\n', '\n').replaceAll('\\t', '\t');
  const [heading, frame] = [PYTHON_HEADING.exec(text), FIRST_FRAME.exec(`\n${text}`)];
  if (heading && (!frame || heading.index < frame.index)) return withoutPythonFrames(text, heading);
  return frame ? text.slice(0, Math.max(0, frame.index - 1)).trim() : recorded;
}
