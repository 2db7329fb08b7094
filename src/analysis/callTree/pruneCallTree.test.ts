import { expect, it } from 'vitest';
import { drawTrace } from '../../trace/testing/drawTrace';
import { mergeSpans } from './callTree';
import { findCriticalPath } from '../criticalPath/criticalPath';
import { pruneCallTree } from './pruneCallTree';

it('keeps the longest nodes with the short ones that lead to them, and counts the rest', async () => {
  const { table } = await drawTrace(`
    a: root 0-100
      b: long 0-60
        c: small 0-10
          d: smaller 0-5
      b: publish 60-62
        ~e: consume 70-900
      b: medium 62-92
    z: stray 200-203`);
  const { tree } = await mergeSpans(table, findCriticalPath(table));
  const { nodes, placeOf, hidden } = await pruneCallTree(tree, 4);
  const nameOf = (node) => tree.labels[tree.label[node]]?.name;
  expect(Array.from(nodes, (node, place) => `${nameOf(node)} ${hidden[place]}`)).toEqual([
    'root 1',
    'long 2',
    'publish 0',
    'consume 0',
  ]);
  const standIns = Object.fromEntries(Array.from(placeOf, (place, node) => [nameOf(node), nameOf(nodes[place])]));
  expect(standIns).toMatchObject({ smaller: 'long', medium: 'root', consume: 'consume', stray: undefined });
});
