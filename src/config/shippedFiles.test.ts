import { readFileSync } from 'node:fs';
import { runInThisContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { DEFAULT_CONFIG, resolveConfig } from './config';
import { configJsonSchema } from './jsonSchema';
import { valueAt } from './keepValid';
import { traceLinks } from './links';
import { linksOf, spanWith, table } from './testing/linkFixtures';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const manual = read('docs/configuration.md');
const pages = manual + read('docs/guides/link-patterns.md') + read('docs/agent-runs.md');
const examples = (language) =>
  Array.from(pages.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, 'gs')), ([, code]) => code);

/** Fails on a faulty key, and also on a misspelt one, which the app would ignore. */
function applied(raw) {
  const result = resolveConfig(raw);
  delete raw.$schema;
  expect(result).toMatchObject({ config: raw, problems: [] });
  return result.config;
}

describe('config/', () => {
  it('has the current JSON Schema (run `npm run schema`)', () => {
    expect(JSON.parse(read('config/jaeger-ui.schema.json'))).toEqual(configJsonSchema());
  });

  it('has a sample in which every pattern gives a link', () => {
    const config = applied(JSON.parse(read('config/jaeger-ui.json')));
    const span = spanWith({
      tags: { 'http.status_code': 503, 'order.id': 7 },
      resource: { 'host.name': 'web-1', 'service.version': '1.2' },
      events: [{ 'exception.type': 'Timeout' }],
    });
    const places = [
      { at: 0 },
      { at: 1, ancestors: { 'customer.id': 'c9' } },
      { scope: 'resource' },
      { scope: 'events' },
    ];
    const links = [...traceLinks(config, table), ...places.flatMap((place) => linksOf(config, span, place))];
    expect(links).toHaveLength(config.linkPatterns.length);
    expect(new URL(links[0].url).searchParams.get('from')).toBe('2023-11-14T22:12:20.000Z');
  });
});

describe('docs/configuration.md', () => {
  it('has JSON examples that apply whole', () => {
    expect(examples('json')).not.toEqual([]);
    for (const example of examples('json')) applied(JSON.parse(example));
  });

  it('has a JavaScript example that makes a link', () => {
    const config = applied(runInThisContext(`(${examples('js')[0]})()`));
    expect(linksOf(config, spanWith({ tags: { 'http.status_code': 503 } }))).toEqual([
      { url: 'https://wiki.example.com/load%20cart', text: 'Runbook for load cart' },
    ]);
  });

  it('names every key', () => {
    const isNamed = (key) => manual.includes(`\`${key}\``);
    const unnamed = Object.entries(configJsonSchema().properties)
      .filter(([key]) => !isNamed(key))
      .flatMap(([key, { properties }]) => (properties ? Object.keys(properties).map((name) => `${key}.${name}`) : key));
    expect(unnamed.filter((key) => !isNamed(key))).toEqual([]);
  });

  it('gives the real defaults', () => {
    const keys = manual.slice(manual.indexOf('## Keys'), manual.indexOf('### Accepted'));
    const rows = [...keys.matchAll(/^\| `(\S+)` +\| (?:`(.*?)`|none) /gm)];
    expect(rows).toHaveLength(keys.match(/^\| `/gm).length);
    for (const [, key, json] of rows) {
      expect(valueAt(DEFAULT_CONFIG, key.split('.')), key).toEqual(json && JSON.parse(json));
    }
  });
});
