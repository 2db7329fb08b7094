import { drawJaegerTrace, openTrace } from '../../../trace/testing/drawTrace';
import { findingsOf } from '../findings';

export const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n');

/** As `drawJaegerTrace`, but with times in milliseconds. */
export const drawInMillis = (picture) =>
  drawJaegerTrace(
    picture.replace(/ ([\d.]+)-([\d.]+)(?= |$)/gm, (_, from, to) => ` ${toMicros(from)}-${toMicros(to)}`),
  );

const toMicros = (millis) => Math.round(millis * 1000);

/** The findings of a picture or of a drawn trace, with each span named by its line in the picture, from 1. */
export async function findIn(picture) {
  const trace = await openTrace(typeof picture === 'string' ? drawInMillis(picture) : picture);
  const findings = await findingsOf(trace);
  return findings.map(({ spans, ...rest }) => ({
    ...rest,
    lines: Array.from(spans, (span) => trace.table.idLow[span]),
  }));
}

export const ofKind = async (kind, picture) => (await findIn(picture)).filter((finding) => finding.kind === kind);

/** Leaving out the critical path's, which every trace has. */
export const kindsIn = async (picture) => (await findIn(picture)).slice(1).map(({ kind }) => kind);
