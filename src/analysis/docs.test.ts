import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openTrace } from '../trace/testing/drawTrace';
import { FINDING_KINDS } from './findings/finding';
import { findingsOf, reportOf } from './findings/findings';
import { drawInMillis } from './findings/testing/findIn';
import { QUERY_EXAMPLES } from './query/examples';
import { mistakeIn } from './query/parse';
import { FIELDS } from './query/query';
import { matchingNames } from './query/testing/shop';

const readDoc = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');
const codeBlock = (doc, language) => doc.split(`\`\`\`${language}\n`)[1].split('```')[0];

/** The cells of the table whose first heading is this, without backticks. */
function tableOf(doc, heading) {
  const table = doc.split('\n\n').find((block) => block.startsWith(`| ${heading} `));
  const cellsOf = (line) => line.replaceAll('`', '').split('|').slice(1, -1);
  return table
    .split('\n')
    .slice(2)
    .map((line) => cellsOf(line).map((cell) => cell.trim()));
}

describe('docs/queries.md', async () => {
  const doc = readDoc('queries.md');
  const trace = await openTrace(drawInMillis(codeBlock(doc, 'text')));

  test.for(tableOf(doc, 'Query'))('%s', async ([query, names]) => {
    expect(await matchingNames(trace, query)).toBe(names.replaceAll(',', ''));
  });

  test.for(tableOf(doc, 'Mistake'))('%s', ([query, message]) => expect(mistakeIn(query).message).toBe(message));

  test('lists every field', () =>
    expect(tableOf(doc, 'Field').flatMap(([names]) => names.split(', '))).toEqual(FIELDS));
});

test.for(QUERY_EXAMPLES)('the help has no mistake in %s', ([query]) => expect(mistakeIn(query)).toBeNull());

describe('docs/findings.md', async () => {
  const doc = readDoc('findings.md');
  const trace = await openTrace(drawInMillis(codeBlock(doc, 'text')));

  test('has the findings of its example', async () => {
    const findings = await findingsOf(trace);
    expect(findings.map(({ id, title }) => [id, title])).toEqual(tableOf(doc, 'ID'));
    expect(reportOf(trace.table, findings.at(-1))).toEqual(JSON.parse(codeBlock(doc, 'json')));
  });

  test('lists every kind', () => {
    const listed = Array.from(doc.matchAll(/^- `([\w-]+)`: /gm), ([, kind]) => kind);
    expect(new Set(listed)).toEqual(new Set(FINDING_KINDS));
  });
});
