import { PART_END, partId, partStart, VERSION_TAG } from '../formats/html/sharedFile';
import { exportJaeger } from '../formats/jaeger/exportJaeger';
import type { About, Share, Viewer } from './share';

/** A multiple of three, so that only the last line of base64 has padding. */
const BYTES_PER_LINE = 3 * 1024;

function inLines(bytes: Uint8Array): string {
  let lines = '';
  for (let at = 0; at < bytes.length; at += BYTES_PER_LINE) {
    lines += `${btoa(String.fromCharCode(...bytes.subarray(at, at + BYTES_PER_LINE)))}\n`;
  }
  return lines;
}

async function* packed(pieces: Iterator<string>): AsyncGenerator<string> {
  const encoder = new TextEncoder();
  const text = new ReadableStream<BufferSource>({
    pull(controller) {
      const next = pieces.next();
      if (next.done) controller.close();
      else controller.enqueue(encoder.encode(next.value));
    },
  });
  const reader = text.pipeThrough(new CompressionStream('gzip')).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield inLines(next.value);
  } finally {
    await reader.cancel();
  }
}

/** Without `<` no text can end its element, and in ASCII it survives a mail program's change of encoding. */
const inertJson = (about: About): string =>
  JSON.stringify(about).replace(/[^ -;=-~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** One page that holds the viewer and the traces, in pieces. No text of a trace is in its markup. */
export async function* writeHtml({ traces, note, view, isRedacted }: Share, viewer: Viewer): AsyncGenerator<string> {
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${VERSION_TAG}
<meta http-equiv="Content-Security-Policy" content="${viewer.policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="referrer" content="no-referrer">
<title>Spoor</title>
<link rel="icon" href="data:,">
</head>
<body>
<div id="root"><p>This file holds a trace and its viewer. If it does not open here, save it and open it in a browser.</p></div>
${partStart('about')}
${inertJson({ note, view, isRedacted })}
${PART_END}
${partStart('traces')}
`;
  yield* packed(exportJaeger(traces));
  yield `${PART_END}
${partStart('viewer')}${viewer.code}${PART_END}
<script id="${partId('loader')}">${viewer.loader}</script>
</body>
</html>
`;
}
