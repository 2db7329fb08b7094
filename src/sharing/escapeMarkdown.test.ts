import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import Markdown from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { expect, it } from 'vitest';
import { escapeMarkdown } from './escapeMarkdown';

const render = (markdown: string): string =>
  renderToStaticMarkup(createElement(Markdown, { remarkPlugins: [remarkGfm], skipHtml: true }, markdown));

it.each([
  '**bold** _under_ `code` ~~gone~~ a|b \\* $x$',
  '[link](https://example.com) ![image](https://example.com/a.png)',
  '<img src=x> &amp; <!-- hidden',
  'www.example.com ann@example.com',
  '# heading',
  '- item',
  '1. item',
  '    code',
])('keeps %s as text', (text) => {
  expect(render(escapeMarkdown(text))).toBe(renderToStaticMarkup(createElement('p', null, text.trim())));
});

it('mentions nobody, and leaves times as they are', () => {
  expect(escapeMarkdown('@team #12 :tada: 10:30:00Z')).toBe('@<!-- -->team \\#<!-- -->12 :<!-- -->tada: 10:30:00Z');
});
