/** What loggers call their fields, in lower case and without `_`, `-`, `.` or spaces. The first is the likeliest. */
const NAMES = {
  traceId: 'traceid oteltraceid xb3traceid xtraceid @tr logginggoogleapiscom/trace trace',
  spanId: 'spanid otelspanid xb3spanid @sp logginggoogleapiscom/spanid span',
  traceparent: 'traceparent',
  time:
    '@timestamp timestamp time ts @t asctime datetime date timeunixnano timemillis instant timestampns timestampus ' +
    'timestampms timens timenano timems created observedtimestamp observedtimeunixnano t',
  level: 'levelname severitytext loglevel level severity lvl @l @level l',
  severityNumber: 'severitynumber',
  /** Python's, which counts in tens from 10 for debug. */
  levelNumber: 'levelno',
  message: 'message msg @m renderedmessage formattedmessage @message body textpayload shortmessage @mt log m',
  event: 'eventname event',
  service: 'servicename service otelservicename',
  /** An object with a type, a message and a stack, or text. */
  error: 'err error exception throwable thrown',
  errorType: 'exceptiontype errortype',
  errorMessage: 'exceptionmessage errormessage',
  stackTrace: 'exceptionstacktrace errorstacktrace errorstack stacktrace stack excinfo exctext traceback @x',
  /** An object whose members are fields of the record. */
  fields: 'mdc contextmap extra fields attributes logattributes properties record jsonpayload',
  /** Fields that say nothing about the particular log record. */
  noise: 'traceflags tracesampled oteltracesampled @version ecsversion levelvalue',
};

export type Role = keyof typeof NAMES;

interface RankedRole {
  role: Role;
  rank: number;
}

const ROLES = new Map(
  Object.entries(NAMES).flatMap(([role, names]) =>
    names.split(' ').map((name, rank): [string, RankedRole] => [name, { role: role as Role, rank }]),
  ),
);

/** Bounds the cache of keys. A log has few distinct ones, unless its keys are data. */
const MAX_REMEMBERED = 2000;
const remembered = new Map<string, RankedRole | null>();

export function roleOf(key: string): RankedRole | null {
  let role = remembered.get(key);
  if (role === undefined) {
    if (remembered.size === MAX_REMEMBERED) remembered.clear();
    remembered.set(key, (role = ROLES.get(key.toLowerCase().replace(/[_. -]/g, '')) ?? null));
  }
  return role;
}

/** Whether an object has a message or a level. Spans rarely have, so they need not load the readers of lines. */
export function mayBeLogLine(object: object): boolean {
  for (const key in object) {
    const role = roleOf(key)?.role;
    if (role === 'message' || role === 'level' || role === 'severityNumber') return true;
    // loguru nests everything under `record`.
    if (key === 'record' && 'text' in object) return true;
  }
  return false;
}

/** As a span format's `idKey`: a log line may have a field with an envelope's key, such as `data`. */
export const LOG_LINE_KEYS = ['message', 'msg', 'level', 'levelname', 'severity'];
