import { gzipSync } from 'node:zlib';
import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { loggedOn, otlpLog, withOtlpLogs } from '../formats/logs/testing/otlpLogs';
import { readCase } from '../formats/testing/corpus';
import { describeTrace } from '../formats/testing/describeTrace';
import { contentOf, refusalOf } from '../formats/testing/reading';
import { drawJaegerTrace, openTraces } from '../trace/testing/drawTrace';
import { shareOf, textOf } from './testing/exported';

const htmlOf = async (traces, about?) => textOf(await shareOf(traces, about), 'html');
const small = drawJaegerTrace('web: GET /cart 0-100');

test.for(['checkout.json', 'big-integers.json', 'markup-in-values.json', 'swarm-run.json'])(
  '%s is read back whole, in any chunks and with any line ends',
  async (file) => {
    const traces = await openTraces(readCase(file));
    const html = await htmlOf(traces);
    const expected = { traces: traces.map(describeTrace), notices: [] };
    expect(await contentOf(html, { sizes: [7, 1000] })).toEqual(expected);
    expect(await contentOf(html.replaceAll('\n', '\r\n'))).toEqual(expected);
  },
);

test('logs come along, also those of no span', async () => {
  const trace = await withOtlpLogs((await openTraces(small))[0], [otlpLog(1, 5, 'one'), otlpLog(0, 6, 'two')]);
  const [back] = await openTraces(await htmlOf([trace]));
  expect(loggedOn(back, 0).map(({ message }) => message)).toEqual(['one', 'two']);
  expect(loggedOn(back, 0)).toEqual(loggedOn(trace, 0));
});

test('no text breaks out of its element', async () => {
  const note = '</script><img src=x><!--<script>\n</script>\n\u2028\0\ud800é$&';
  const trace = structuredClone(small);
  trace.spans[0].operationName = note;
  const view = { params: { [note]: note } };
  const elementsOf = (html) => [...new JSDOM(html).window.document.querySelectorAll('*')];
  const plain = elementsOf(await htmlOf(await openTraces(small)));
  const hostile = elementsOf(await htmlOf(await openTraces(trace), { note, view }));
  expect(hostile.map(({ tagName }) => tagName)).toEqual(plain.map(({ tagName }) => tagName));
  expect(JSON.parse(hostile.find(({ id }) => id === 'spoor-about').text)).toEqual({ note, view, isRedacted: false });
});

const VERSION_1 = `<!doctype html>
<meta name="spoor-shared-file" content="1">
<script type="text/plain" id="spoor-about">
{"note":"Slow since noon","view":{"params":{}},"isRedacted":false}
</script>
<script type="text/plain" id="spoor-traces">
${gzipSync(JSON.stringify({ data: [small] })).toString('base64')}
</script>
`;

test('version 1 opens, and its note is told', async () => {
  const { traces } = await contentOf(small);
  expect(await contentOf(VERSION_1)).toEqual({ traces, notices: ['file: has a note: Slow since noon'] });
});

test.for([
  ['of a later version', VERSION_1.replace('content="1"', 'content="2"'), 'was shared by a newer Spoor'],
  ['that is cut short', VERSION_1.slice(0, -13), /cut short|damaged/],
  ['without its traces', VERSION_1.slice(0, 100), 'cut short'],
  ['that is damaged', VERSION_1.replace('H4sI', 'H4s!'), 'changed or damaged'],
])('a file %s is refused', async ([, file, message]) => expect(await refusalOf(file)).toMatch(message));
