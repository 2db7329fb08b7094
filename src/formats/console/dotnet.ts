import { stringAttribute, type Attribute, type RecordEvent, type RecordReference } from '../../trace/span';
import { DAY, HOUR, MINUTE, parseIsoTime, parseNanos, SECOND, type Nanoseconds } from '../../trace/time';
import { namedEvent, recordOf } from '../otlp/fields';
import { linkReference, resourceFromAttributes } from '../otlp/span';
import type { Line } from '../text/documentFinder';
import type { AddPrinted, PrintedSpans } from '../text/printedSpans';

const FIELD =
  /^\s*(?:Activity\.(\w+)|(StatusCode) ?|(Instrumentation scope) \(ActivitySource\)|(Resource) associated with Activity):(.*)$/;
const ENTRY = /^( {4}| {8})(\S.*)$/;
const STACK_FRAME = /^ {1,3}(at |---)/;
/** The exporter prints logs and metrics in the same style. */
const OTHER_SIGNAL = /^(LogRecord\.|Metric Name:|Export |Resource associated with)/;

/** A `TimeSpan`: `[d.]hh:mm:ss[.fffffff]`. */
function durationOf(text = ''): Nanoseconds | null {
  const [, days = '0', hours, minutes, seconds] = /^(?:(\d+)\.)?(\d\d):(\d\d):(\d\d(?:\.\d+)?)$/.exec(text) ?? [];
  return seconds ? +days * DAY + +hours * HOUR + +minutes * MINUTE + Number(parseNanos(seconds, SECOND)) : null;
}

function toAttribute(entry: string): Attribute {
  const [key, ...value] = entry.split(/:(?: |$)/);
  return stringAttribute(key, value.join(': '));
}

class Activity {
  readonly fields = new Map<string, string>();
  readonly lists = new Map<string, Attribute[]>();
  readonly events: RecordEvent[] = [];
  readonly links: RecordReference[] = [];
  section = '';
  /** Where the attributes of the section, or of its last event or link, go. */
  attributes: Attribute[] = [];

  /** The indentation common to all of a span's lines, as in a list item of Markdown. */
  indent = 0;

  constructor(readonly line: number) {}

  addEntry(entry: string, isInner: boolean): void {
    if (isInner || (this.section !== 'Events' && this.section !== 'Links')) this.attributes.push(toAttribute(entry));
    else if (this.section === 'Links') {
      const [traceId, spanId] = entry.split(' ');
      this.links.push({ ...linkReference(traceId, spanId, []), attributes: (this.attributes = []) });
    } else {
      // The time is in the machine's own style, in which a day cannot be told from a month, so it stays text.
      const [, name = entry, time = ''] = /^(.*) \[([^[]*)\]$/.exec(entry) ?? [];
      const event = namedEvent(name, parseIsoTime(time.replace(/ (?=[+-])/, '')), [stringAttribute('time', time)]);
      this.events.push(event);
      this.attributes = event.attributes;
    }
  }
}

/** The text of the console exporter of OpenTelemetry's .NET SDK. */
export class DotnetConsole implements PrintedSpans {
  private activity: Activity | null = null;

  constructor(private readonly add: AddPrinted) {}

  take({ number, text }: Line): boolean {
    const raw = text.trimEnd().replaceAll('\u00a0', ' ');
    const line = raw.slice(Math.min(this.activity?.indent ?? 0, Math.max(raw.search(/\S/), 0)));
    const field = FIELD.exec(line);
    const label = field?.slice(1, 5).find(Boolean);
    const isStart = label === 'TraceId' || label === 'Id';
    if (label ? isStart : OTHER_SIGNAL.test(line) || (line === '' && this.activity?.section === 'Resource')) this.end();
    if (isStart) this.activity = new Activity(number);
    const { activity } = this;
    if (!activity) return false;
    if (field && label) {
      const value = field[5].trim();
      if (label === 'StartTime') activity.indent = raw.search(/\S/);
      if (!activity.fields.has(label)) activity.fields.set(label, value);
      if (value === '') activity.lists.set((activity.section = label), (activity.attributes = []));
      return true;
    }
    const entry = ENTRY.exec(line);
    const last = activity.attributes.at(-1);
    if (entry && activity.section) activity.addEntry(entry[2], entry[1].length > 4);
    else if (last && STACK_FRAME.test(line)) last.value += `\n${line}`;
    else return false;
    return true;
  }

  end(): void {
    if (!this.activity) return;
    const { fields, lists, events, links, line } = this.activity;
    this.activity = null;
    const scope = (name: string): string =>
      String(lists.get('Instrumentation scope')?.find(({ key }) => key === name)?.value ?? '');
    // Early versions print IDs as `traceparent` headers.
    const [, traceId, spanId] = fields.get('Id')?.split('-') ?? [];
    const record = recordOf({
      traceId: fields.get('TraceId') ?? traceId,
      spanId: fields.get('SpanId') ?? spanId,
      parentId: fields.get('ParentSpanId') ?? fields.get('ParentId')?.split('-')[2],
      name: fields.get('DisplayName'),
      start: parseIsoTime(fields.get('StartTime') ?? ''),
      duration: durationOf(fields.get('Duration')),
      kind: fields.get('Kind'),
      status: fields.get('StatusCode'),
      statusMessage: fields.get('StatusDescription'),
      traceState: fields.get('TraceState'),
      scopeName: fields.get('ActivitySourceName') ?? scope('Name'),
      scopeVersion: fields.get('ActivitySourceVersion') ?? scope('Version'),
      attributes: lists.get('Tags') ?? lists.get('TagObjects') ?? [],
      events,
      links,
      resource: resourceFromAttributes(lists.get('Resource') ?? []),
    });
    this.add(record, line);
  }
}
