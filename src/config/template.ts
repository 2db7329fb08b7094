import { applyFormatter, type LinkValue } from './formatters';
import type { TemplateFunction } from './schema';

type Template = string | TemplateFunction;

export type Lookup = (name: string) => LinkValue | undefined;

const FIELD = /#\{([^{}]*)\}/g;

/** A field is a name and its formatters: `startTime | add 5`. */
function fieldsOf(template: Template): string[] {
  return typeof template === 'string'
    ? Array.from(template.matchAll(FIELD), ([, field]) => field)
    : template.parameters;
}

const nameIn = (field: string): string => field.split('|')[0].trim();

export const namesIn = (template: Template): string[] => fieldsOf(template).map(nameIn);

/** `encodeURIComponent` throws on half a surrogate pair, which a truncated value can end in. */
export const encodeForUrl = (text: string): string => encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\uFFFD'));

/** Undefined if a name has no value, or if a template function throws or returns no text. */
export function fillTemplate(
  template: Template,
  lookup: Lookup,
  encode = (text: string): string => text,
): string | undefined {
  const values = new Map<string, string | number | boolean>();
  for (const field of fieldsOf(template)) {
    const found = lookup(nameIn(field));
    if (!found) return undefined;
    values.set(field, field.split('|').slice(1).reduce(applyFormatter, found).value ?? '');
  }
  if (typeof template === 'string') {
    return template.replace(FIELD, (_, field: string) => encode(String(values.get(field))));
  }
  try {
    const result = template.template(Object.fromEntries(values));
    return typeof result === 'string' || typeof result === 'number' ? String(result) : undefined;
  } catch {
    return undefined;
  }
}
