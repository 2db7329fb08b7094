import { asText, type Json } from '../json/values';

/** Short forms, as Serilog, zerolog, .NET and glog print them. */
const ABBREVIATIONS = new Map(
  Object.entries({
    trace: 'TRC VRB TRCE',
    debug: 'DBG DBUG D',
    info: 'INF I',
    warn: 'WRN W',
    error: 'FAIL ERRO EROR E',
    fatal: 'FTL F',
  }).flatMap(([name, forms]) => forms.split(' ').map((form) => [form, name] as const)),
);

/** pino and bunyan count in tens. */
const BY_TENS = ['', 'trace', 'debug', 'info', 'warn', 'error', 'fatal'];

/** The logger's own word where that is a usual one. Empty for a number on an unknown scale. */
export function levelName(level: Json | undefined): string {
  if (typeof level === 'number') return BY_TENS[level / 10] ?? '';
  const text = asText(level).trim();
  return ABBREVIATIONS.get(text.toUpperCase()) ?? (BY_TENS[Number(text) / 10] || text);
}

export const pythonLevelName = (level: Json): string => (typeof level === 'number' ? levelName(level + 10) : '');

const WORDS =
  'TRACE|DEBUG|INFO|INFORMATION|NOTICE|WARN|WARNING|ERR|ERROR|ERRO|SEVERE|FATAL|CRITICAL|CRIT|PANIC|DPANIC|FINE|FINER|FINEST|' +
  'TRC|VRB|DBG|INF|WRN|FTL';

/** In lower case a level could be a word of the message, so it needs brackets, tabs, a label, or a colon at the start. */
const LEVEL = new RegExp(
  [
    `\\b(?:level|lvl|severity)=["']?(\\w+)["']?`,
    `(?<![\\w/=-])(${WORDS})(?![\\w/=-]|\\.\\w|[ ]ID\\b)`,
    `(?<=[[\\t|] ?)(${WORDS.toLowerCase()}|Debug|Information|Info|Warning|Warn|Error|Fatal|Critical)(?= *[\\]\\t|])`,
    `^ ?(${WORDS.toLowerCase()}|fail|dbug|trce)(?=:)`,
    '^([DIWEF])\\d{4}(?= )',
  ].join('|'),
);

/** Where a part of a line is. */
export interface Found<T> {
  value: T;
  from: number;
  to: number;
}

export function findLevel(text: string): Found<string> | undefined {
  const match = LEVEL.exec(text);
  if (!match) return undefined;
  return { value: levelName(match.slice(1).find(Boolean)), from: match.index, to: match.index + match[0].length };
}
