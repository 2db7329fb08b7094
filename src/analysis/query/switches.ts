import type { Query } from './query';
import { conjunctsOf, fieldTerm, joinConjuncts } from './terms';

type FlagField = 'error' | 'critical';

/** Puts `term` in place of the parts that `isOld` picks, at the end. */
function replaced(text: string, isOld: (part: Query) => boolean, term: string): string {
  return joinConjuncts([...conjunctsOf(text).filter(({ query }) => !isOld(query)), ...conjunctsOf(term)]);
}

/** Whether the query asks for `field=true` whatever else it asks for. */
export function hasFlagTerm(text: string, field: FlagField): boolean {
  return conjunctsOf(text).some(({ query }) => query.type === 'flag' && query.field === field && query.wanted);
}

export function withFlagToggled(text: string, field: FlagField): string {
  const isOnField = (part: Query): boolean =>
    part.type === 'not' ? isOnField(part.part) : part.type === 'flag' && part.field === field;
  return replaced(text, isOnField, hasFlagTerm(text, field) ? '' : `${field}=true`);
}

/** The names in `service=a` or `service=a OR service=b`. Null for anything else. */
function servicesOf(part: Query): string[] | null {
  const names = (part.type === 'or' ? part.parts : [part]).map((one) => {
    if (one.type !== 'label' || one.field !== 'service' || one.test.operator !== '=') return null;
    return one.test.value === '*' && !one.test.quoted ? null : one.test.value;
  });
  return names.every((name) => name !== null) ? names : null;
}

/** The services that the query is limited to by name. */
export const chosenServices = (text: string): string[] =>
  conjunctsOf(text).flatMap(({ query }) => servicesOf(query) ?? []);

/** The query limited to these services instead, or to none in particular for an empty list. */
export function withServices(text: string, services: string[]): string {
  const term = services.map((service) => fieldTerm('service', service)).join(' OR ');
  return replaced(text, (part) => servicesOf(part) !== null, term);
}
