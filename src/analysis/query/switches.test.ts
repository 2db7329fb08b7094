import { expect, test } from 'vitest';
import { chosenServices, hasFlagTerm, withFlagToggled, withServices } from './switches';

test.for([
  ['', false, 'error=true'],
  ['a error=true b', true, 'a b'],
  ['(a OR b) error=true', true, '(a OR b)'],
  ['a OR error=true', false, '(a OR error=true) error=true'],
  ['error=false a', false, 'a error=true'],
  ['-error=true', false, 'error=true'],
  ['"error"=true critical=true', false, '"error"=true critical=true error=true'],
])('switches errors in %j', ([query, isOn, toggled]) => {
  expect([hasFlagTerm(query, 'error'), withFlagToggled(query, 'error')]).toEqual([isOn, toggled]);
});

test.for([
  ['a', [], 'a (service=x OR service="y z")'],
  ['service=cart', ['cart'], 'service=x OR service="y z"'],
  ['(service=a OR service=b) c', ['a', 'b'], 'c (service=x OR service="y z")'],
  ['service=a OR b', [], '(service=a OR b) (service=x OR service="y z")'],
  ['service!=a', [], 'service!=a (service=x OR service="y z")'],
])('chooses services in %j', ([query, chosen, replaced]) => {
  expect([chosenServices(query), withServices(query, ['x', 'y z'])]).toEqual([chosen, replaced]);
});

test('choosing no service leaves the rest', () => expect(withServices('service=a b', [])).toBe('b'));
