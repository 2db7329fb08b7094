import { joinLogs } from '../../../trace/logs/joinLogs';
import { spanIdOfLine, TRACE_ID } from '../../../trace/testing/drawTrace';
import { readTraceFile } from '../../readTraces';
import { toBytes } from '../../testing/reading';

/** In the text, `$T` is a drawn trace's ID and `$2` that of the span in its second line. */
export const withIds = (text) =>
  text.replaceAll('$T', TRACE_ID).replace(/\$(\d)/g, (_, line) => spanIdOfLine(Number(line)));

export const readLog = (text) => readTraceFile('app.log', [toBytes(withIds(text))]);

export const withLogFile = async (trace, text) => joinLogs(trace, (await readLog(text)).logs.parts);

/** A text as Docker's JSON lines, which all have this time. */
export const inDocker = (text, time) =>
  text
    .split('\n')
    .map((line) => JSON.stringify({ log: `${line}\n`, stream: 'stdout', time }))
    .join('\n');
