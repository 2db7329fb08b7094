import { describe, expect, it } from 'vitest';
import { attributeLinks, namesToInherit, traceLinks } from './links';
import { configWith, linksOf, spanWith, table } from './testing/linkFixtures';

const fill = (text, span, options) => linksOf(configWith({ url: '/', text }), span, options)[0]?.text;
const urlOf = (url, value) => linksOf(configWith({ url, text: 't' }), spanWith({ tags: { a: value } }))[0]?.url;
const fails = () => {
  throw new Error('faulty config');
};

describe('traceLinks', () => {
  const textOf = (text) => traceLinks(configWith({ type: 'traces', key: 'unused', url: '/', text }), table)[0]?.text;

  it('knows the five names, in µs', () => {
    expect(textOf('#{traceID},#{traceName},#{startTime},#{endTime},#{duration}')).toBe(
      'abc123,shop: GET /cart,1700000000000123,1700000000005124,5000',
    );
  });

  it('runs each chain once, from the original value', () => {
    expect(textOf('#{duration | add 1} #{duration|add 10} #{duration} #{duration | add 1}')).toBe(
      '5001 5010 5000 5001',
    );
    expect(textOf('#{startTime | add -60000000 | epoch_micros_to_date_iso}')).toBe('2023-11-14T22:12:20.000Z');
  });

  it.each(['spanID', 'trace.traceID', 'constructor'])('has no %s', (name) => {
    expect(textOf(`#{${name}}`)).toBeUndefined();
  });

  it('takes only patterns for traces, in order', () => {
    const types = ['traces', 'tags', ['logs', 'traces'], undefined];
    const config = configWith(...types.map((type, i) => ({ type, url: `/${i}`, text: 't' })));
    expect(traceLinks(config, table).map(({ url }) => url)).toEqual(['/0', '/2', '/3']);
  });
});

describe('matching', () => {
  const matches = (pattern, span, options) =>
    linksOf(configWith({ url: '/', text: 't', ...pattern }), span, options).length === 1;

  it.each([
    ['tags', 'attributes'],
    ['attributes', 'attributes'],
    ['process', 'resource'],
    ['resource', 'resource'],
    ['logs', 'events'],
    ['events', 'events'],
    [/^log/, 'events'],
  ])('applies the type %s to %s alone', (type, expected) => {
    const span = spanWith({ tags: { a: 1 }, resource: { a: 1 }, events: [{ a: 1 }] });
    expect(['attributes', 'resource', 'events'].filter((scope) => matches({ type }, span, { scope }))).toEqual([
      expected,
    ]);
  });

  it.each([
    [{ key: 'a' }, 1, true],
    [{ key: 'A' }, 1, false],
    [{ key: ['b', 'a'], value: null }, 1, true],
    [{ value: '500' }, 500, false],
    [{ value: [500] }, 500, true],
    [{ value: [500] }, '500', false],
    [{ value: [true] }, true, true],
    [{ value: '' }, 'x', false],
    [{ value: '9007199254740993' }, 9007199254740993n, true],
    [{ value: [9007199254740992] }, 9007199254740993n, false],
    [{ value: /^5/ }, 503, true],
    [{ value: /^5/ }, 405, false],
    [{ value: (status) => status >= 500 }, 503, true],
    [{ value: (status) => status >= 500 }, 200, false],
    [{ key: fails }, 1, false],
  ])('%o on %o is %s', (pattern, value, expected) => {
    expect(matches(pattern, spanWith({ tags: { a: value } }))).toBe(expected);
  });

  it('matches a float by its number, however it is spelled', () => {
    expect(matches({ value: [1] }, spanWith({ attributes: [{ key: 'a', type: 'float64', value: '1.0' }] }))).toBe(true);
  });

  it.each([/a/g, /a/y])('gives the same answer each time for %s', (key) => {
    const span = spanWith({ tags: { a: 1 } });
    expect([1, 2, 3].map(() => matches({ key }, span))).toEqual([true, true, true]);
  });
});

describe('names', () => {
  const span = spanWith({
    events: [{ a: 'event' }, { sibling: 'other event' }],
    tags: { a: 'tag', b: 'tag', duration: 'tag', 'trace.own': 'tag' },
    resource: { a: 'resource', b: 'resource', c: 'resource' },
  });
  const ancestors = { a: 'up', b: 'up', c: 'up', d: 'up', empty: null, zero: 0 };

  it.each([
    ['events', '#{a} #{b} #{c} #{d}', 'event tag resource up'],
    ['events', '#{sibling}', undefined],
    ['events', '#{spanID} #{operationName} #{startTime} #{duration}', '00ff load cart 1700000000002123 1500'],
    ['attributes', '#{a} #{duration} #{c} #{d} [#{empty}] #{zero}', 'tag tag resource up [] 0'],
    ['attributes', '#{trace.traceID} #{trace.duration}', 'abc123 5000'],
    ['attributes', '#{trace.own}', undefined],
    ['attributes', '#{traceID}', undefined],
    ['attributes', '#{constructor}', undefined],
    ['attributes', '#{__proto__}', undefined],
    ['resource', '#{a} #{trace.traceID}', 'resource abc123'],
    ['resource', '#{d}', undefined],
    ['resource', '#{spanID}', undefined],
  ])('in %s, %s is %s', (scope, text, expected) => expect(fill(text, span, { scope, ancestors })).toBe(expected));

  it('takes null as empty, and 0 and false as values', () => {
    const falsy = spanWith({ tags: { a: null, b: 0, c: false } });
    expect(fill('[#{a}] #{b} #{c}', falsy, { ancestors })).toBe('[] 0 false');
  });

  it('finds attributes named like properties of Object', () => {
    const odd = spanWith({ tags: JSON.parse('{"__proto__": "p", "constructor": "c"}') });
    expect(fill('#{__proto__}#{constructor}', odd)).toBe('pc');
    expect(fill({ parameters: ['__proto__'], template: (values) => values.__proto__ }, odd)).toBe('p');
  });

  it('links each value of a repeated key to itself', () => {
    const repeated = spanWith({ attributes: ['x', 'y'].map((value) => ({ key: 'a', type: 'string', value })) });
    expect([0, 1].map((at) => fill('#{a}', repeated, { at }))).toEqual(['x', 'y']);
  });

  it('gives spans that share an attribute object their own links', () => {
    const config = configWith({ url: '/#{spanID}', text: 't' });
    const urls = ['01', '02'].map((spanId) => linksOf(config, { ...span, spanId })[0].url);
    expect(urls).toEqual(['/01', '/02']);
  });
});

describe('formatters', () => {
  it.each([
    ['add 1', 9007199254740991, '9007199254740992'],
    ['add 2 | add -1', 9223372036854775801n, '9223372036854775802'],
    ['add 9007199254740993', 0, '9007199254740993'],
    ['add 1', 1.5, '2.5'],
    ['add 1', '5', '5'],
    ['add x', 5, '5'],
    ['add', 5, '5'],
    ['epoch_micros_to_date_iso', 9007199254740999n, '2255-06-05T23:47:34.740Z'],
    ['epoch_micros_to_date_iso', 9223372036854775801n, '9223372036854775801'],
    ['epoch_micros_to_date_iso', 'soon', 'soon'],
    ['pad_start 4 0', 'ab', '00ab'],
    ['pad_start 4 0', 12, '12'],
    ['pad_start 20 0', 9007199254740993n, '9007199254740993'],
    ['pad_start 99999999999 0', 'ab', 'ab'],
    ['constructor | add 1', 1, '2'],
  ])('%s turns %o into %s, on the span or inherited', (chain, value, expected) => {
    expect(fill(`#{a | ${chain}}`, spanWith({ tags: { a: value } }))).toBe(expected);
    // An inherited value has no type, so a big integer cannot be told from a string of digits.
    if (typeof value === 'bigint' && chain.startsWith('pad_start')) return;
    const ancestors = { a: typeof value === 'bigint' ? String(value) : value };
    expect(fill(`#{a | ${chain}}`, spanWith({ tags: { b: 1 } }), { ancestors })).toBe(expected);
  });

  it('does not add to a string of digits, however long', () => {
    expect(fill('#{a | add 1}', spanWith({ tags: { a: '481516234200001117' } }))).toBe('481516234200001117');
  });
});

describe('templates', () => {
  it('encodes the values in a URL, and nothing else', () => {
    const config = configWith({ url: '/a b?q=#{a}&r#top', text: '<#{a}>' });
    expect(linksOf(config, spanWith({ tags: { a: 'x/y&$& #{a}' } }))).toEqual([
      { url: '/a b?q=x%2Fy%26%24%26%20%23%7Ba%7D&r#top', text: '<x/y&$& #{a}>' },
    ]);
  });

  it('survives half a surrogate pair', () => expect(urlOf('/#{a}', '😀\ud83d')).toBe('/%F0%9F%98%80%EF%BF%BD'));

  it('drops a link whose URL lacks a name, or is empty', () => {
    expect([urlOf('/#{b}', 1), urlOf('#{a}', null)]).toEqual([undefined, undefined]);
  });

  it('drops a URL that a value made unsafe', () => {
    const asIs = { parameters: ['a'], template: ({ a }) => a };
    expect([urlOf('#{a}:x()', 'javascript'), urlOf(asIs, 'javascript:x()')]).toEqual([undefined, undefined]);
    expect(urlOf(asIs, 'https://a.example/?b=c')).toBe('https://a.example/?b=c');
  });

  it('gives a function numbers as numbers, and formats its parameters', () => {
    const template = {
      parameters: ['a', 'a | add 5'],
      template: (values) => `/${values.a + 1}/${values['a | add 5']}`,
    };
    expect(urlOf(template, 1)).toBe('/2/6');
  });

  it('loses only the link of a function that throws or returns nothing', () => {
    const urls = [{ parameters: [], template: fails }, { parameters: [], template: () => {} }, '/fine'];
    const config = configWith(...urls.map((url) => ({ url, text: 't' })));
    expect(linksOf(config, spanWith({ tags: { a: 1 } }))).toEqual([{ url: '/fine', text: 't' }]);
  });
});

describe('namesToInherit', () => {
  const config = configWith(
    { type: 'tags', key: 'a', url: '/#{a}/#{host}/#{spanID}/#{trace.traceID}/#{tenant | add 1}', text: '#{user}' },
    { type: 'tags', key: 'absent', url: '/#{unmatched}', text: 't' },
    { type: 'process', url: '/#{notForResources}', text: 't' },
    { type: 'logs', key: 'event', url: { parameters: ['inAll', 'inSome', 'user'], template: () => '/' }, text: 't' },
  );
  const span = spanWith({
    tags: { a: 1 },
    resource: { host: 'h' },
    events: [{ event: 1, inAll: 1, inSome: 1 }, { event: 2, inAll: 1 }, { other: 1 }],
  });

  it('lists what matching patterns need and the span lacks', () => {
    expect(namesToInherit(config, span)).toEqual(['tenant', 'user', 'inSome']);
  });

  it('is exactly what attributeLinks asks for', () => {
    const asked = new Set();
    const inherited = (name) => asked.add(name).size;
    const lists = [
      ['attributes', span.attributes],
      ['resource', span.resource],
      ...span.events.map((event) => ['events', event.attributes]),
    ];
    for (const [scope, list] of lists) {
      for (const attribute of list) attributeLinks(config, { table, span, scope, list, attribute, inherited });
    }
    expect(asked).toEqual(new Set(namesToInherit(config, span)));
  });
});
