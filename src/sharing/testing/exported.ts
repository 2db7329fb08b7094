import { gunzipSync } from 'node:zlib';
import { prepareShare } from '../prepareShare';
import { writeShare } from '../writeShare';

const VIEWER = { policy: "default-src 'none'", loader: '', code: '' };

export async function textOf(share, format) {
  let text = '';
  for await (const piece of writeShare(share, { format, viewer: VIEWER })) text += piece;
  return text;
}

export const shareOf = async (traces, { redaction = undefined, note = undefined, view = undefined } = {}) =>
  (await prepareShare(traces, redaction))(note, view);

/** The file with its traces unpacked, as anyone who has it can read it. */
export const unpacked = (text) =>
  text.replace(/(?<=id="spoor-traces">\n)[^<]*/, (lines) =>
    gunzipSync(Buffer.concat(lines.split('\n').map((line) => Buffer.from(line, 'base64')))).toString(),
  );
