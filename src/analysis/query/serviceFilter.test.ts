import { expect, test } from 'vitest';
import { drawTrace, openTrace } from '../../trace/testing/drawTrace';
import { hiddenServices, outsideServices } from './serviceFilter';
import { drawShop } from './testing/shop';

const { table } = await openTrace(drawShop());

// Bits from the lowest: cart, gateway, mail, payment, web. The checksums were worked out by another program.
test.for([
  ['cd63.1f', []],
  ['cd63.17', ['payment']],
  ['cd63.001A', ['cart', 'mail']],
  ['cd63.f', []],
  ['cd63.0', null],
  ['cd63.e0', null],
  ['0000.17', null],
  ['cd63.xyz', null],
  ['', null],
])('%j hides %j', ([svcFilter, hidden]) => expect(hiddenServices(table, svcFilter)).toEqual(hidden));

test('a mask may be wider than a number, and names sort by code unit', async () => {
  const children = Array.from({ length: 69 }, (_, at) => `  s${at + 10}: op 0-1`);
  const wide = await drawTrace(['Web: root 0-9', ...children].join('\n'));
  expect(hiddenServices(wide.table, `9f30.1${'f'.repeat(16)}d`)).toEqual(['s10', 's78']);
});

test('a service is hidden with all that is below it', () => {
  expect([...outsideServices(table, ['payment'])]).toEqual([1, 1, 1, 1, 1, 0, 0, 1]);
});
