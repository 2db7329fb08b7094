// Part of `npm run lint`: no file may load itself through others, and no folder of `pages/` may depend on itself.
import { cruise } from 'dependency-cruiser';
import { fail, isMain } from './processes.js';

const pageOf = (path) => /(?:^|\/)pages\/([^/]+)\//.exec(path)?.[1];

/** The first cycle in a map from each node to those that it depends on. */
function cycleIn(graph, trail = [], cleared = new Set()) {
  for (const next of trail.length > 0 ? (graph.get(trail.at(-1)) ?? []) : graph.keys()) {
    if (trail.includes(next)) return [...trail.slice(trail.indexOf(next)), next];
    const cycle = cleared.has(next) ? null : cycleIn(graph, [...trail, next], cleared);
    if (cycle) return cycle;
    cleared.add(next);
  }
  return null;
}

/** Two files may share types both ways, since those load nothing. Two pages may not. */
export async function findCycles(folder) {
  const { output } = await cruise([folder], {
    tsPreCompilationDeps: true,
    parser: 'tsc',
    exclude: 'node_modules|\\.test\\.|/testing/',
  });
  const [files, pages] = [new Map(), new Map()];
  for (const { source, dependencies } of output.modules) {
    const loaded = dependencies.filter(({ dependencyTypes }) => !dependencyTypes.some((type) => /^type-/.test(type)));
    files.set(source, new Set(loaded.map(({ resolved }) => resolved)));
    const page = pageOf(source);
    const others = dependencies.map(({ resolved }) => pageOf(resolved)).filter((other) => other && other !== page);
    if (page) pages.set(page, new Set([...(pages.get(page) ?? []), ...others]));
  }
  return [files, pages].map((graph) => cycleIn(graph)?.join(' -> ')).filter(Boolean);
}

if (isMain(import.meta.url)) {
  const cycles = await findCycles('src');
  if (cycles.length > 0) fail(cycles.map((cycle) => `Import cycle: ${cycle}`).join('\n'));
}
