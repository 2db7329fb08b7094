import { expect, test } from 'vitest';
import { pathOf, readAddress, withTraces } from './address';

const read = (url) => readAddress(...url.split('?'));

test.for([
  ['/trace/...', '', ''],
  ['/trace/a1...', 'a1', ''],
  ['/trace/...b2/', '', 'b2'],
  ['/trace/order%2F7...100%', 'order/7', '100%'],
])('%s', ([url, a, b]) => expect(read(url)).toEqual({ a, b, cohort: [], params: {} }));

test('keeps the whole cohort and the parameters of this page', () => {
  const url = '/trace/a1...b2?cohort=a1&cohort=c3&uiFind=db+x&view=graph';
  expect(pathOf(read(`${url}&fold=1&span=`))).toBe(url);
});

test('a replaced trace joins the cohort, and what named its rows goes', () => {
  const address = read('/trace/a1...b2?cohort=00A1&span=f&range=1-2&changed=1');
  expect(pathOf(withTraces(address, { b: 'c3' }))).toBe('/trace/a1...c3?cohort=00A1&cohort=b2&cohort=c3&changed=1');
  expect(pathOf(withTraces(address, { a: 'b2', b: 'a1' }))).toBe('/trace/b2...a1?changed=1');
});
