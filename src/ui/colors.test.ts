import {
  differenceCiede2000,
  filterDeficiencyDeuter,
  filterDeficiencyProt,
  filterDeficiencyTrit,
  formatHex,
  lrgb,
  wcagContrast,
} from 'culori';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { colorOf, colorsAmong } from './colors';

/** CIEDE2000, in which about 2 is just noticeable. */
const distance = differenceCiede2000();

/** Machado's matrices for the full loss of one kind of cone, which are meant for linear light. */
const DEFICIENCIES = [filterDeficiencyProt, filterDeficiencyDeuter, filterDeficiencyTrit].map(
  (filter) => (color) => formatHex({ ...filter(1)({ ...lrgb(color), mode: 'rgb' }), mode: 'lrgb' }),
);

const closest = (colors) => Math.min(...colors.flatMap((a, at) => colors.slice(0, at).map((b) => distance(a, b))));
const colorsOf = (names) => names.map(colorsAmong(names));
const services = (minLength, maxLength) => fc.uniqueArray(fc.string(), { minLength, maxLength, size: 'max' });
const numbered = (count) => Array.from({ length: count }, (_, at) => `service-${at}`);

test('any two of up to 12 services are far apart, also to color-blind readers', () => {
  const property = fc.property(services(2, 12), (names) => {
    const colors = colorsOf(names);
    expect(closest(colors)).toBeGreaterThan(18);
    for (const seenWith of DEFICIENCIES) expect(closest(colors.map(seenWith))).toBeGreaterThan(9);
  });
  fc.assert(property, { seed: 1 });
});

test('up to 24 differ to normal sight, and more share the colors evenly', () => {
  fc.assert(
    fc.property(services(13, 24), (names) => closest(colorsOf(names)) > 11),
    { seed: 2, numRuns: 20 },
  );
  const colors = colorsOf(numbered(72));
  expect(new Set(colors.map((color) => colors.filter((other) => other === color).length))).toEqual(new Set([3]));
});

test('a service keeps its usual color unless another has it, in whatever order they come', () => {
  const property = fc.property(services(1, 24), (names) => {
    const colors = colorsOf(names);
    expect(colorsOf(names.toReversed()).toReversed()).toEqual(colors);
    for (const name of names) expect(colorOf(names[colors.indexOf(colorOf(name))])).toBe(colorOf(name));
  });
  fc.assert(property, { seed: 3 });
});

test.each(['light', 'dark'])(
  'in the %s theme each shows, carries the critical path, and is not the red of errors',
  (theme) => {
    const css = readFileSync(new URL('theme.css', import.meta.url), 'utf8');
    const token = (name) => [...css.matchAll(new RegExp(`${name}: (#\\w+)`, 'g'))][theme === 'dark' ? 1 : 0][1];
    for (const color of colorsOf(numbered(24))) {
      expect(wcagContrast(color, token('--bg')), color).toBeGreaterThan(1.55);
      expect(wcagContrast(color, token('--critical')), color).toBeGreaterThan(1.55);
      expect(distance(color, token('--danger')), color).toBeGreaterThan(14);
    }
  },
);
