import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test } from 'vitest';
import Markdown from './Markdown';
import { suitsMarkdown } from './suitsMarkdown';

const htmlOf = (text) => /<p>(.*)<\/p>/.exec(renderToStaticMarkup(<Markdown text={text} />))[1];

test.for([
  '2*3*4 in __init__.py',
  'a**2 + b**2',
  '(a+b)*c*(d+e)',
  'SELECT count(*), sum(*)',
  'src/*/tests/*.ts and **/*.js',
  'if __name__ == _private_',
])('%s keeps its marks', (text) => expect(htmlOf(text)).toBe(text));

test.for([
  ['It is **4 °C**.', 'It is <strong>4 °C</strong>.'],
  ['(*very* cold, _wrap up_)', '(<em>very</em> cold, <em>wrap up</em>)'],
  ['**2*3*4 is 24**', '<strong>2*3*4 is 24</strong>'],
  ['今日は**雨**です', '今日は<strong>雨</strong>です'],
])('%s is formatted', ([text, html]) => expect(htmlOf(text)).toBe(html));

test.for([
  ['numbers in numbers', '1. '.repeat(50)],
  ['mixed blocks', '1) >-\t'.repeat(10)],
  ['footnotes in footnotes', '[^a]: '.repeat(50)],
  ['a staircase', Array.from({ length: 50 }, (_, at) => `${'  '.repeat(at)}- a`).join('\n')],
  ['an endless list', '- a\r'.repeat(1000)],
  ['open brackets', '![a '.repeat(1000)],
  ['backticks', '`` ` '.repeat(1000)],
  ['a table that is filled up', `${'|a'.repeat(100)}\n${'|-'.repeat(100)}\n${'a\n'.repeat(100)}`],
  ['an endless word', 'a.'.repeat(1000)],
])('a text of %s is left plain', ([, text]) => expect(suitsMarkdown(text)).toBe(false));

test('emphasis past a depth stays text', () => {
  const html = htmlOf(`${'*a '.repeat(300)}${'b* '.repeat(300)}`);
  expect([html.match(/<em>/g).length, html.match(/a /g).length]).toEqual([39, 300]);
});

test('a long report is formatted', () => {
  const section = '## Part\n\n1. **One** `a`\n   - [two](https://example.com)\n\n| a | b |\n| - | - |\n| 1 | 2 |\n\n';
  expect(suitsMarkdown(section.repeat(100) + '雨'.repeat(2000))).toBe(true);
});
