import { exportJaeger } from '../formats/jaeger/exportJaeger';
import { exportOtlp } from '../formats/otlp/exportOtlp';
import type { Job } from './job';
import { traceOf, type TraceHandle } from './openTraces';

const EXPORTERS = { jaeger: exportJaeger, otlp: exportOtlp };

export type ExportFormat = keyof typeof EXPORTERS;

/** Text moves into a blob this often, so that the worker never holds the whole file. */
const PIECES_IN_A_BLOB = 128;

/** Progress counts the characters written, whose total is not known ahead. */
export async function exportTrace(
  { handle, format }: { handle: TraceHandle; format: ExportFormat },
  job: Job,
): Promise<Blob> {
  const blobs: Blob[] = [];
  const pieces: string[] = [];
  let written = 0;
  for (const piece of EXPORTERS[format]([traceOf(handle)])) {
    if (pieces.push(piece) === PIECES_IN_A_BLOB) blobs.push(new Blob(pieces.splice(0)));
    await job.pace((written += piece.length), null);
  }
  return new Blob([...blobs, ...pieces], { type: 'application/json' });
}
