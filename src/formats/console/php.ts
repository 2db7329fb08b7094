import { jsonFormat } from '../json/reading';
import { asObject } from '../json/values';
import { PYTHON_CONSOLE } from './python';

/** A span as the console exporter of OpenTelemetry's PHP SDK prints it, which is Python's with other keys. */
export const PHP_CONSOLE = jsonFormat((span) => {
  const { code, description } = asObject(span.status);
  return PYTHON_CONSOLE.toRecord({
    ...span,
    start_time: span.start,
    end_time: span.end,
    parent_id: span.parent_span_id,
    kind: typeof span.kind === 'string' ? span.kind.replace(/^KIND_/, '') : '',
    status: { status_code: code, description },
  });
});
