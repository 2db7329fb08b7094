/** Layouts of SQL and stack traces. They only divide a text: joined, the pieces are the text again. */

export interface Piece {
  text: string;
  kind?: 'keyword' | 'literal' | 'comment' | 'message' | 'library';
}

export interface Line {
  /** In steps, on top of any white space that the line begins with. */
  indent: number;
  pieces: Piece[];
}

const CLAUSE = String.raw`select|from|where|(?:group|order)\s+by|having|limit|union(?:\s+all)?|intersect|except|values|set|returning|on\s+(?:conflict|duplicate\s+key)|for\s+update|(?:(?:left|right|full|inner|cross|outer)\s+){0,2}join`;
const KEYWORD =
  'insert|into|update|delete|with|merge|create|alter|table|as|on|using|and|or|not|in|is|null|like|between|exists|distinct|case|when|then|else|end|asc|desc|offset|over|do';
const SQL_TOKEN = new RegExp(
  [
    String.raw`(?<comment>/\*[^]*?(?:\*/|$)|--\s[^\n]*)`,
    String.raw`(?<literal>'(?:[^'\\]|\\[^]|'')*(?:'|$)|\d[\d.]*\b|\$\d+|\?)`,
    String.raw`(?<![.:@])(?:(?<clause>${CLAUSE})|(?<keyword>${KEYWORD}))\b(?!\.)`,
    String.raw`"[^"]*"|\x60[^\x60]*\x60|\w+|[^]`,
  ].join('|'),
  'gi',
);

/** Deeper subqueries would leave no room for their text. */
const MAX_INDENT = 4;

function addPiece({ pieces }: Line, text: string, kind?: Piece['kind']): void {
  const last = pieces.at(-1);
  if (last && last.kind === kind) last.text += text;
  else pieces.push({ text, kind });
}

/** A clause a line, with conditions and subqueries indented. A statement whose author indented it keeps its lines. */
export function sqlLines(statement: string): Line[] {
  const isLaidOut = /\n[ \t]+\S/.test(statement);
  const lines: Line[] = [{ indent: 0, pieces: [] }];
  const startLine = (indent: number): void => {
    if (lines.at(-1)!.pieces.every(({ text }) => text.trim() === '')) lines.at(-1)!.indent = indent;
    else lines.push({ indent, pieces: [] });
  };
  // For the statement and each open parenthesis, whether it holds a query. `EXTRACT(day FROM t)` does not.
  const holdsQuery = [true];
  let previous = '';
  for (const { 0: text, groups } of statement.matchAll(SQL_TOKEN)) {
    const { comment, literal, clause, keyword } = groups!;
    const word = text.toLowerCase();
    if (text === '(') holdsQuery.push(false);
    else if (text === ')' && holdsQuery.length > 1) holdsQuery.pop();
    else if (word === 'select') holdsQuery[holdsQuery.length - 1] = true;

    if (!isLaidOut && holdsQuery.at(-1)) {
      const indent = Math.min(MAX_INDENT, holdsQuery.length - 1);
      if (clause && !['delete', 'distinct'].includes(previous)) startLine(indent);
      else if (word === 'or' || (word === 'and' && previous !== 'between')) startLine(indent + 1);
    }
    const kind = comment ? 'comment' : literal ? 'literal' : clause || keyword ? 'keyword' : undefined;
    addPiece(lines.at(-1)!, text, kind);
    if (text === '\n') lines.push({ indent: 0, pieces: [] });
    // `SELECT DISTINCT a FROM` begins a clause, but `IS DISTINCT FROM` does not.
    if (clause || keyword) previous = word;
    else if (previous !== 'between' && text.trim()) previous = '';
  }
  return lines.filter(({ pieces }) => pieces.length > 0);
}

const FRAME = /^\s*(at |File "|from |#\d+ |\d+: |\.\.\. \d+ )|^\t/;
const LIBRARY =
  /(site|dist)-packages|node_modules|[( ]node:|\/lib\/python\d|<frozen |\/gems\/|\/vendor\/|\/pkg\/mod\/|\/go\/src\/|\bat (java|javax|jakarta|jdk|sun|kotlin|scala|io\.(netty|grpc|opentelemetry)|org\.(springframework|apache|hibernate|eclipse)|System|Microsoft)\./;
/** Where line breaks were turned into spaces or escapes on the way. */
const FLATTENED_BREAK = /(?<=\\n)|(?<=\S\s)(?=\s{0,8}at (?:async |new )?[^\s(]{1,400} ?\()/;

/** A frame a line. Messages stand out, and the frames of well-known libraries recede. */
export function stackLines(stack: string): Line[] {
  let isInLibrary = false;
  return stack.split(stack.trim().includes('\n') ? /(?<=\n)/ : FLATTENED_BREAK).map((text) => {
    const isFrame = FRAME.test(text);
    // Python quotes a frame's source under it.
    const isSource = !isFrame && /^\s/.test(text);
    if (!isSource) isInLibrary = isFrame && LIBRARY.test(text);
    const isMessage = !isFrame && !isSource && /^[\w.$ ]+(: |$)/.test(text.trimEnd());
    const kind = isInLibrary ? 'library' : isMessage ? 'message' : undefined;
    return { indent: isFrame && /^\S/.test(text) ? 1 : 0, pieces: [{ text, kind }] };
  });
}
