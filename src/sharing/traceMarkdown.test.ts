import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import Markdown from 'react-markdown';
import { expect, test } from 'vitest';
import { traceMarkdown } from './traceMarkdown';

const overview = { name: 'web: GET /cart', traceId: 'abc', duration: 2e9, spans: 3, services: 2, errors: 1 };

test('it has the headline, the note, the findings and the link', () => {
  const extras = { note: 'Since noon', link: 'http://spoor.test/trace/abc?q=(a)' };
  expect(traceMarkdown(overview, [{ title: 'db is slow' }, { title: 'bank failed' }], extras)).toBe(
    `**web: GET /cart** (2s, 3 spans, 2 services, 1 error)

> Since noon

- db is slow
- bank failed

[Trace abc](http://spoor.test/trace/abc?q=%28a%29)
`,
  );
});

test('text from the trace makes no markup', () => {
  const text = '**\n\n# a ![b](http://c) <img src=d> `e`\n- f ';
  const children = traceMarkdown({ ...overview, name: text, traceId: text }, [{ title: text }], { link: 'http://a/' });
  const tags = renderToStaticMarkup(createElement(Markdown, { children })).match(/(?<=<)\w+/g);
  expect(tags).toEqual(['p', 'strong', 'ul', 'li', 'p', 'a']);
});
