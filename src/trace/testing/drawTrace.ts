import { readTraceFile } from '../../formats/readTraces';
import { TraceSet } from '../traceSet';

export const TRACE_ID = '5e1f0c3a9b7d4e2f8a6c1b0d9e8f7a65';
export const EPOCH_US = 1_790_000_000_000_000;

const LINE = /^( *)([~?]?)(\S+): (.+?) (-?\d+)-(-?\d+)((?: \S+=\S*)*)$/;

function tag(pair) {
  const [key, text] = [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)];
  if (text === 'true' || text === 'false') return { key, type: 'bool', value: text === 'true' };
  return /^\d{1,15}$/.test(text) ? { key, type: 'int64', value: Number(text) } : { key, type: 'string', value: text };
}

export const spanIdOfLine = (line) => line.toString(16).padStart(16, '0');

/**
 * A Jaeger trace object from a picture of it. Indentation gives the parent, `~` makes it follows-from, `?` gives
 * it a missing parent, times are in µs, and the span ID is the line's number, from 1:
 *
 *     web: GET /cart 0-100 span.kind=server
 *       db: SELECT 10-60 error=true
 *       ~mail: send 90-400
 */
export function drawJaegerTrace(picture, { traceId = TRACE_ID, startUs = EPOCH_US } = {}) {
  const above = [];
  const processes = {};
  const spans = picture
    .split('\n')
    .filter((line) => line.trim())
    .map((line, index) => {
      const match = LINE.exec(line.trimEnd());
      if (!match) throw new Error(`Not a span: ${line}`);
      const [, indent, mark, service, operationName, start, end, tags] = match;
      while (above.length > 0 && above.at(-1).indent >= indent.length) above.pop();
      const refType = mark === '~' ? 'FOLLOWS_FROM' : 'CHILD_OF';
      const parentId = mark === '?' ? 'dead' : above.at(-1)?.spanID;
      const references = parentId ? [{ refType, traceID: traceId, spanID: parentId }] : [];
      const spanID = spanIdOfLine(index + 1);
      above.push({ indent: indent.length, spanID });
      processes[`p-${service}`] = { serviceName: service, tags: [] };
      return {
        traceID: traceId,
        spanID,
        operationName,
        references,
        startTime: startUs + Number(start),
        duration: Number(end) - Number(start),
        tags: tags.split(' ').filter(Boolean).map(tag),
        logs: [],
        processID: `p-${service}`,
      };
    });
  return { traceID: traceId, spans, processes };
}

/** The traces in some files, each given as bytes, as text, or as a value to write as JSON. */
export async function openTraces(...files) {
  const set = new TraceSet();
  for (const file of files) {
    const text = typeof file === 'string' || ArrayBuffer.isView(file) ? file : JSON.stringify(file);
    const bytes = typeof text === 'string' ? new TextEncoder().encode(text) : text;
    set.add((await readTraceFile('test', [bytes])).parts);
  }
  return [...set];
}

export const openTrace = async (...files) => (await openTraces(...files))[0];

export const drawTrace = (picture, options) => openTrace(drawJaegerTrace(picture, options));
