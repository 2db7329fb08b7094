import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';

const DOCS = globSync('docs/**/*.md');
const PAGES = ['README.md', ...DOCS];

const proseOf = (path) => readFileSync(path, 'utf8').replace(/```.*?```/gs, '');

const linksIn = (path) => Array.from(proseOf(path).matchAll(/\]\((?![a-z]+:)([^)\s]+)\)/g), ([, link]) => link);

/** As GitHub makes them of the headings. */
const anchorsIn = (path) =>
  Array.from(proseOf(path).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split('#');
  const target = file ? join(dirname(page), file) : page;
  return existsSync(target) && (anchor === undefined || anchorsIn(target).includes(anchor));
}

it.each(PAGES)('%s has no broken link or picture', (page) => {
  expect(linksIn(page).filter((link) => !leadsSomewhere(page, link))).toEqual([]);
});

it('the README links to every page of the docs', () => {
  expect(linksIn('README.md')).toEqual(expect.arrayContaining(DOCS));
});

it('every picture is shown on some page', () => {
  const linked = PAGES.flatMap((page) => linksIn(page).map((link) => join(dirname(page), link)));
  expect(globSync('docs/pictures/*').filter((picture) => !linked.includes(join(picture)))).toEqual([]);
});
