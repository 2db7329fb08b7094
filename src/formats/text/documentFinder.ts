import { DocumentText, isJson } from './documentText';
import type { LeftOutLines } from './leftOutLines';
import { checkLength } from './lines';

export interface Line {
  number: number;
  text: string;
  /** This is the rest of a line, after a document ended on it. */
  isRest?: boolean;
}

/** Where the finders of one input put what they find. */
export interface FinderOutput {
  documents: string[];
  damaged: LeftOutLines;
  foreign: LeftOutLines;
  /** The position of the first fault in JSON. */
  firstFault: string;
}

/** An object, perhaps in lists. It may follow a logger's prefix. */
const OPENING = /(?:\[\s{0,8}){0,3}\{\s*(?:["']|[A-Za-z_$][\w$]*: |$)/;
const LIST_OPENING = /^\s*\[[[\s]*$/;

/**
 * A truncated line can swallow the next as its missing value, and perhaps one more, so these last lines are read again.
 */
const MAX_LINES_READ_AGAIN = 3;

const indentOf = (text: string): number => text.search(/\S/);

/** The rest of a broken document. It may hold whole spans, but they would lack what the document says about them. */
interface Remains {
  indent: number;
  /** The last line ended inside a list or an object. */
  goesOn: boolean;
  /** The document began with a lone `[`, so it lasts until a line that closes that. */
  isList: boolean;
}

/** Finds the JSON documents, and the spans in Node's notation, among one program's lines. */
export class DocumentFinder {
  private open: { text: DocumentText; lines: Line[]; length: number } | null = null;
  private remains: Remains | null = null;
  /** What is still to be read, last first: lines that a broken document gave back, or the rest of a line. */
  private readonly waiting: Line[] = [];

  constructor(private readonly output: FinderOutput) {}

  get isInDocument(): boolean {
    return this.open !== null;
  }

  /** In a string of many lines, any line is more of it. */
  get isInText(): boolean {
    return this.open?.text.isInText ?? false;
  }

  add(line: Line): void {
    if (this.isInText || line.text.trim() !== '') this.waiting.push(line);
    this.readWaiting();
  }

  end(): void {
    while (this.open) {
      this.giveUp(this.open.lines.at(-1)!.text.length, false);
      this.readWaiting();
    }
  }

  private readWaiting(): void {
    for (let line = this.waiting.pop(); line; line = this.waiting.pop()) {
      if (!this.isInText && this.interrupts(line)) this.output.foreign.add(line.number);
      else if (this.open) this.goOn(line, 0);
      else if (!this.skipRemains(line)) this.begin(line);
    }
  }

  /** Another thread's line in the middle of an indented document shows by its lack of indentation. */
  private interrupts({ text }: Line): boolean {
    const [first, second] = this.open?.lines ?? [];
    if (!second || indentOf(second.text) <= indentOf(first.text) || indentOf(text) > indentOf(first.text)) return false;
    return /^\s*\[?\w/.test(text) && !OPENING.test(text) && !text.endsWith(',') && !isJson(text);
  }

  private skipRemains({ number, text }: Line): boolean {
    const { remains } = this;
    if (!remains) return false;
    const isInner = indentOf(text) > remains.indent || /^\s*"/.test(text);
    if (!isInner && /^\s*[\]}]+\s*$/.test(text) && (!remains.isList || text.includes(']'))) this.remains = null;
    else if (!isInner && !remains.goesOn && !remains.isList) return false;
    remains.goesOn = !isInner && /[,[]$/.test(text.trimEnd());
    this.output.damaged.add(number);
    return true;
  }

  private begin(line: Line): void {
    const { number, text } = line;
    const start = LIST_OPENING.test(text) ? indentOf(text) : text.search(OPENING);
    if (start < 0) return this.output.foreign.add(number);
    // A key before the opening shows a line that has lost its start.
    if (/"\s?:/.test(text.slice(0, start))) return this.output.damaged.add(number);
    this.remains = null;
    if (!line.isRest && text.endsWith('}') && isJson(text.slice(start)))
      return void this.output.documents.push(text.slice(start));
    this.open = { text: new DocumentText(), lines: [], length: 0 };
    this.goOn(line, start);
  }

  private goOn(line: Line, from: number): void {
    const open = this.open!;
    open.lines.push(line);
    checkLength((open.length += line.text.length));
    const state = open.text.add(line.text, from);
    if (state === 'open') return;
    const rest = line.text.slice(open.text.at).trimStart();
    if (state === 'broken' || /^[,\]}:]/.test(rest)) return this.giveUp(open.text.at, true);
    this.open = null;
    const { json, isNode } = open.text;
    // Programs print objects of their own in Node's notation too.
    if (!isNode || (json.includes('"traceId":') && /"(duration|severityNumber)":/.test(json)))
      this.output.documents.push(json);
    else for (const { number } of open.lines) this.output.foreign.add(number);
    if (/^[[{]/.test(rest)) this.waiting.push({ number: line.number, text: rest, isRest: true });
  }

  /** `isAtFault`: the last line did not fit, so it may be the start of something else. */
  private giveUp(column: number, isAtFault: boolean): void {
    const { lines, text } = this.open!;
    const [first, last] = [lines[0], lines.at(-1)!];
    this.open = null;
    if (text.isNode === false) this.output.firstFault ||= `line ${last.number}, column ${column + 1}`;
    const lost = lines.length <= MAX_LINES_READ_AGAIN ? 1 : lines.length - Number(isAtFault);
    const isTorn = lines.length > 1 || column >= last.text.length;
    const goesOn = (lost > 1 || !isTorn) && lines[lost - 1].text.trimEnd().endsWith(',');
    const isElement = goesOn && (lost === 1 || indentOf(lines[lost - 1].text) <= indentOf(first.text));
    this.remains = { indent: indentOf(first.text), goesOn: isElement, isList: first.text.trim() === '[' };
    for (const { number } of lines.slice(0, lost)) this.output.damaged.add(number);
    this.waiting.push(...lines.slice(lost).reverse());
  }
}
