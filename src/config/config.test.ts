import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEFAULT_CONFIG, resolveConfig } from './config';
import { configSchema } from './schema';

const keysOf = ({ problems }) => problems.map(({ key }) => key);
const good = { url: '/a', text: 'a' };

describe('resolveConfig', () => {
  it.each([
    undefined,
    null,
    {},
    { unknown: 1, search: { unknown: 2 } },
    { backendCapabilities: { aiAssistant: true } },
  ])('gives defaults for %j', (raw) => expect(resolveConfig(raw)).toEqual({ config: DEFAULT_CONFIG, problems: [] }));

  it('merges nested objects with their defaults', () => {
    expect(resolveConfig({ traceTimeline: { defaultDetailPanelMode: 'inline' } }).config.traceTimeline).toEqual({
      enableSidePanel: true,
      defaultDetailPanelMode: 'inline',
      spanPillsEnabled: true,
    });
  });

  it.each([
    [[], 'config', 'must be an object'],
    [{ search: 5 }, 'search', 'must be an object'],
    [{ menu: {} }, 'menu', 'must be a list'],
    [{ archiveEnabled: 'false' }, 'archiveEnabled', 'must be true or false'],
    [{ search: { maxLimit: 0 } }, 'search.maxLimit', 'must be at least 1'],
    [{ search: { maxLimit: 1.5 } }, 'search.maxLimit', 'must be a whole number'],
    [{ search: { defaultLookback: '9h' } }, 'search.defaultLookback', 'must be one of 5m, 15m'],
    [{ search: { maxLookback: { label: 'x' } } }, 'search.maxLookback.value', 'is missing'],
    [{ search: { maxLookback: { label: 'x', value: 'long' } } }, 'search.maxLookback.value', 'such as "2d"'],
    [{ menu: [{ label: 'x', url: ' java\tscript:x()' }] }, 'menu[0].url', 'must be an http'],
    [{ monitor: { docsLink: 'data:text/html,x' } }, 'monitor.docsLink', 'must be an http'],
    [{ genai: { prices: { m: { input: -1, output: 1 } } } }, 'genai.prices.m.input', 'must not be negative'],
    [{ linkPatterns: [null] }, 'linkPatterns[0]', 'must be an object'],
    [{ linkPatterns: [{ ...good, value: 500 }] }, 'linkPatterns[0].value', 'in a list'],
    [{ linkPatterns: [{ ...good, type: 'tag' }] }, 'linkPatterns[0].type', 'must be one of tags'],
    [{ linkPatterns: [{ ...good, url: 'javascript:#{a}' }] }, 'linkPatterns[0].url', 'must be an http'],
    [{ linkPatterns: [{ ...good, text: { parameters: ['a'] } }] }, 'linkPatterns[0].text', 'must be a string'],
  ])('names and drops the fault in %j', (raw, key, message) => {
    expect(resolveConfig(raw)).toEqual({
      config: DEFAULT_CONFIG,
      problems: [{ key, message: expect.stringContaining(message) }],
    });
  });

  it('applies everything around the faults, and leaves its input alone', () => {
    const raw = {
      search: { maxLimit: 'many', defaultLookback: '6h' },
      linkPatterns: [{ ...good, key: 5 }, good, { text: 'no url' }, { ...good, url: 'https://#{host}:#{port}/' }],
      menu: [{ label: 'Group', items: [{ label: 'Bad', url: 'javascript:x()' }, { label: 'Fine' }] }],
      genai: { prices: { half: { input: 1 }, whole: { input: 1, output: 2, cacheRead: 0.1 } } },
    };
    const before = structuredClone(raw);
    const result = resolveConfig(raw);
    expect(keysOf(result).sort()).toEqual([
      'genai.prices.half.output',
      'linkPatterns[0].key',
      'linkPatterns[2].url',
      'menu[0].items[0].url',
      'search.maxLimit',
    ]);
    expect(result.config.search).toMatchObject({ maxLimit: 1500, defaultLookback: '6h' });
    expect(result.config.linkPatterns).toEqual([good, raw.linkPatterns[3]]);
    expect(result.config.menu[0].items).toEqual([{ label: 'Fine', anchorTarget: '_blank' }]);
    expect(result.config.genai.prices).toEqual({ whole: raw.genai.prices.whole });
    expect(raw).toEqual(before);
  });

  it('reads deprecated names unless the current one is set', () => {
    const old = { dependenciesMenuEnabled: false, gaTrackingID: 'old' };
    expect(resolveConfig(old).config).toMatchObject({
      dependencies: { menuEnabled: false },
      tracking: { gaID: 'old' },
    });
    const current = { dependencies: { menuEnabled: true }, tracking: { gaID: 'new' } };
    expect(resolveConfig({ ...old, ...current }).config).toMatchObject(current);
    expect(resolveConfig({}).config.dependencies.menuEnabled).toBe(true);
  });

  it('keeps only inline scripts', () => {
    const scripts = [{ type: 'external' }, { type: 'inline', text: 'go()' }];
    expect(resolveConfig({ scripts })).toMatchObject({ config: { scripts: [scripts[1]] }, problems: [] });
  });

  it('has no price for a model named like a property of Object', () => {
    expect(DEFAULT_CONFIG.genai.prices.constructor).toBeUndefined();
  });

  it('turns any input into a config that is itself free of problems', () => {
    const inner = ['url', 'text', 'label', 'items', 'value', 'maxLookback', 'prices', 'input', '__proto__'];
    const values = fc.anything({ key: fc.constantFrom(...inner), maxDepth: 3 });
    fc.assert(
      fc.property(fc.dictionary(fc.constantFrom(...Object.keys(configSchema.shape)), values), (raw) => {
        const { config } = resolveConfig(raw);
        expect(resolveConfig(config)).toEqual({ config, problems: [] });
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it.skipIf(!process.env.TRACE_CORPUS)('applies public Jaeger UI configs whole', () => {
    const folder = join(process.env.TRACE_CORPUS, 'config');
    const files = readdirSync(folder).filter((name) => name.endsWith('.json'));
    expect(files).not.toEqual([]);
    for (const name of files) {
      const raw = JSON.parse(readFileSync(join(folder, name), 'utf8'));
      const result = resolveConfig(raw);
      delete raw.backendCapabilities;
      expect(result, name).toMatchObject({ config: raw, problems: [] });
    }
  });
});
