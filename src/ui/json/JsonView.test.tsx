// @vitest-environment jsdom
import fc from 'fast-check';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, it } from 'vitest';
import { HIGHLIGHT_LIMITS } from './highlightJson';
import { isJsonText, JsonView } from './JsonView';

function view(text) {
  const holder = document.createElement('div');
  holder.innerHTML = renderToStaticMarkup(<JsonView text={text} />);
  return holder.firstElementChild;
}

const textsOf = (element, kind) => [...element.querySelectorAll(`.json-markup-${kind}`)].map((e) => e.textContent);
const isHighlighted = (text) => view(text).querySelector('[class^=json-markup-]') !== null;

describe('isJsonText', () => {
  it.each(['{}', '[1]', ' \n{"a": null}'])('accepts %j', (text) => expect(isJsonText(text)).toBe(true));
  it.each(['', '1', '"a"', 'null', '{a}', '[1] x', '[INFO] up'])('refuses %j', (text) =>
    expect(isJsonText(text)).toBe(false),
  );
});

describe('JsonView', () => {
  it('indents and classifies', () => {
    const element = view('{"a" :[1,true,null,"x"],"b":{},"c":[ ]}');
    expect(element.textContent).toBe(
      '{\n  "a": [\n    1,\n    true,\n    null,\n    "x"\n  ],\n  "b": {},\n  "c": []\n}',
    );
    expect(['key', 'number', 'bool', 'null', 'string'].map((kind) => textsOf(element, kind))).toEqual([
      ['"a":', '"b":', '"c":'],
      ['1'],
      ['true'],
      ['null'],
      ['"x"'],
    ]);
  });

  it('keeps the spelling of numbers and strings', () => {
    const numbers = ['9007199254740995', '1.0', '-0', '1E+400'];
    const strings = ['"&lt;i&gt;"', String.raw`"a\"b\\"`, String.raw`"\u0041\n\/"`, '"[ ]    x"'];
    const element = view(`[${[...numbers, ...strings]}]`);
    expect(textsOf(element, 'number')).toEqual(numbers);
    expect(textsOf(element, 'string')).toEqual(strings);
  });

  it('keeps repeated, integer-like and special keys in their order', () => {
    const keys = ['"b":', '"2":', '"1":', '"b":', '"__proto__":', '"toISOString":', '"":'];
    expect(textsOf(view(`{${keys.map((key) => `${key}0`)}}`), 'key')).toEqual(keys);
  });

  it('shows markup as text', () => {
    const element = view(String.raw`{"<b>k</b>":"https://shop.example/\"style=\"color:red","e":"<img src=x>"}`);
    expect(element.querySelector('b, img, [style]')).toBeNull();
    expect(textsOf(element, 'key')[0]).toBe('"<b>k</b>":');
    expect(element.querySelector('a').getAttribute('href')).toBe('https://shop.example/"style="color:red');
  });

  it('links only values that are http or https URLs', () => {
    const others = '"javascript:x()", "/path", "http://", "http://a.example is down", {"http://key.example": 1}';
    const links = view(String.raw`["https:\/\/a.example/?a=1&b=2", ${others}]`).querySelectorAll('a');
    expect([...links].map((a) => [a.getAttribute('href'), a.textContent, a.target, a.rel])).toEqual([
      ['https://a.example/?a=1&b=2', String.raw`https:\/\/a.example/?a=1&b=2`, '_blank', 'noopener noreferrer'],
    ]);
  });

  it('reads like JSON.stringify for any value, however it was spaced', () => {
    const containers = fc.oneof(fc.array(fc.jsonValue()), fc.dictionary(fc.string(), fc.jsonValue()));
    fc.assert(
      fc.property(containers, fc.constantFrom('', '\t', '   '), (value, space) => {
        expect(view(JSON.stringify(value, null, space)).textContent).toBe(JSON.stringify(value, null, 2));
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('highlights up to each limit and no further', () => {
    const { characters, tokens, depth } = HIGHLIGHT_LIMITS;
    const makers = [
      [characters, (n) => `["${'x'.repeat(n - 4)}"]`],
      [tokens, (n) => `[${Array(n - 1).fill(0)}]`],
      [depth, (n) => `${'['.repeat(n)}0${']'.repeat(n)}`],
    ];
    for (const [limit, make] of makers) {
      expect([isHighlighted(make(limit)), isHighlighted(make(limit + 1))]).toEqual([true, false]);
    }
  });

  it.each([
    ['deep', '['.repeat(90_000) + ']'.repeat(90_000)],
    ['huge', JSON.stringify(['x😀'.repeat(1_000_000)])],
    ['broken', '{"a": <b>'],
  ])('shows %s text whole and plain', (_, text) => {
    const element = view(text);
    expect(element.textContent === text).toBe(true);
    expect([...element.children].every((chunk) => chunk.textContent.isWellFormed())).toBe(true);
  });
});
