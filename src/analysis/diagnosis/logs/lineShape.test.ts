import { expect, test } from 'vitest';
import { lineShape, splitSourceLine } from './lineShape';

test.each([
  ['Order 17 paid, total=9.50', 'Order * paid total *'],
  ['user=ann role=admin signed in', 'user * role * signed in'],
  [`Could not open "my notes" for 'Ann Lee'`, 'Could not open * for *'],
  ["Can't reach 10.0.0.7:80, won't retry", 'Can t reach * won t retry'],
  ['Mail to ann@example.com about /orders/new', 'Mail to * about *'],
  ['Reserved [4f2a9c01-77, 9b1e5d22-03, 0c4d1f88-aa] on Mon Jan 30', 'Reserved * on *'],
  ['Saved Order(id=7, items=[Item(name=tea)])', 'Saved Order *'],
  ['Sent {"name": "tea", "note": "no sugar"}', 'Sent *'],
  ['[find][Not found][city: New York]', 'find Not found city *'],
  ['Signed in as: ann', 'Signed in as *'],
  ['Payment failed: card was declined', 'Payment failed card was declined'],
  ['Zahlung 7 für Kunde bestätigt', 'Zahlung * für Kunde bestätigt'],
])('%s has the shape %s', (line, shape) => {
  expect(lineShape(line)).toBe(shape);
});

test.each([
  ['c.s.Cart#42 Added', 'c.s.Cart# Added', '42'],
  ['main cart/add.go:7 Added\n  at more', 'main cart/add.go: Added', '7'],
  ['Took 3:20 for order #42', 'Took 3:20 for order #42', ''],
])('finds the source line in %j', (message, text, sourceLine) => {
  expect(splitSourceLine(message)).toEqual([text, sourceLine]);
});
