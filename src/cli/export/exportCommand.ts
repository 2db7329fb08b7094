import { createWriteStream, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { EXPORT_FORMATS, type ExportFormat } from '../../sharing/exportFormats';
import { prepareShare } from '../../sharing/prepareShare';
import { randomSeed } from '../../sharing/redaction/placeholders';
import type { Viewer } from '../../sharing/share';
import { writeShare, type Target } from '../../sharing/writeShare';
import type { Trace } from '../../trace/buildTrace';
import { TraceSet } from '../../trace/traceSet';
import { plural } from '../../trace/wording';
import { findSite } from '../builtSite';
import { CommandError, isSystemError, reasonOf } from '../errors';
import { LogFiles } from '../logFiles';
import { readFiles } from '../readFiles';
import { warn } from '../terminal';

export interface ExportOptions {
  format?: ExportFormat;
  output: string;
  redact?: boolean;
  redactNames?: boolean;
  note?: string;
  trace?: string;
}

const STANDARD_OUTPUT = '-';

function builtViewer(): Viewer {
  const folder = join(findSite(), 'static');
  const name = readdirSync(folder).find((file) => /^viewer-.*\.json$/.test(file));
  if (!name) throw new CommandError(`the viewer for HTML files is not in ${folder}; build it with npm run build`);
  return JSON.parse(readFileSync(join(folder, name), 'utf8')) as Viewer;
}

function targetOf({ format, output, note }: ExportOptions): Target {
  if (!format && !/\.html?$/i.test(output)) throw new CommandError('say what to write: --format html, otlp or jaeger');
  if (!format || format === 'html') return { format: 'html', viewer: builtViewer() };
  if (note) throw new CommandError('only --format html has a place for --note');
  return { format };
}

/** An ID that is the same for a file under any of its names. */
function fileIdOf(path: string): string | undefined {
  try {
    const stat = statSync(path, { bigint: true });
    return stat.isFile() ? `${stat.dev} ${stat.ino}` : undefined;
  } catch {
    return undefined;
  }
}

async function readChosen(files: string[], traceId?: string): Promise<Trace[]> {
  const logs = new LogFiles();
  const traces = new TraceSet([], logs.set);
  const { refused } = await readFiles(files, traces, logs);
  // An export that lacks a file could pass for the whole.
  if (refused > 0) throw new CommandError('nothing was written');
  logs.report();
  if (traceId === undefined) return [...traces];
  const trace = traces.get(traceId);
  if (!trace) throw new CommandError(`the files hold no trace ${traceId}`);
  return [trace];
}

export async function exportFiles(files: string[], options: ExportOptions): Promise<void> {
  const { output, redact, redactNames = false } = options;
  const target = targetOf(options);
  const outputId = fileIdOf(output);
  if (outputId && files.some((file) => fileIdOf(file) === outputId)) {
    throw new CommandError(`${output}: is one of the inputs; name another output`);
  }
  const traces = await readChosen(files, options.trace);
  const redaction = redact || redactNames ? { replacesNames: redactNames, seed: randomSeed() } : undefined;
  const share = (await prepareShare(traces, redaction))(options.note);
  if (share.note !== (options.note ?? '').trim()) warn(`the redacted note reads: ${share.note}`);
  if (output === STANDARD_OUTPUT) return pipeline(writeShare(share, target), process.stdout);
  try {
    await pipeline(writeShare(share, target), createWriteStream(output));
  } catch (error) {
    throw isSystemError(error) ? new CommandError(`${output}: ${reasonOf(error)}`) : error;
  }
  const what = plural(traces.length, redaction ? 'redacted trace' : 'trace');
  warn(`wrote ${what} to ${output} as ${EXPORT_FORMATS[target.format].name}`);
}
