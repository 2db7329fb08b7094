import { attributeText, type Attribute } from '../../trace/span';
import { CONVENTIONS } from './conventions';
import { asObject, parseLoosely, textOf, type JsonObject } from './looseJson';
import type { Convention, Field, Role } from './vocabulary';

interface Source {
  key: string;
  member: string | undefined;
  convention: Convention;
}

const SOURCES = new Map<Field, Source[]>();
for (const convention of CONVENTIONS) {
  for (const [field, keys] of Object.entries(convention.keys) as [Field, string[]][]) {
    const sources = keys.map((path) => path.split('#')).map(([key, member]) => ({ key, member, convention }));
    SOURCES.set(field, [...(SOURCES.get(field) ?? []), ...sources]);
  }
}

const SPAN_NAMES = CONVENTIONS.flatMap((convention) =>
  (convention.spanNames ?? []).map(([pattern, role, label]) => ({ pattern, role, label, convention })),
);

const ROLE_KEYS = CONVENTIONS.flatMap(({ roles = {} }) => Object.entries(roles));

/** What tracers write where they have no name or message. */
const PLACEHOLDER = /^(?:|unknown|None|null|undefined|true|false)$/;

export interface NamedRole {
  role: Role;
  label: string;
  convention: Convention;
}

export function roleOfName(spanName: string): NamedRole | undefined {
  const rule = SPAN_NAMES.find(({ pattern }) => pattern.test(spanName));
  return rule && { ...rule, label: rule.label ?? rule.pattern.exec(spanName)![1] ?? '' };
}

/** A span's attributes, looked up by meaning. */
export class Fields {
  private readonly values = new Map<string, string>();
  private readonly objects = new Map<string, JsonObject>();

  constructor(
    private readonly spanName: string,
    attributes: readonly Attribute[],
  ) {
    for (const { key, value } of attributes) if (!this.values.has(key)) this.values.set(key, attributeText(value));
  }

  /** The role that an attribute gives. It is `step` where the attribute's value is not one that we know. */
  declaredRole(): Role | undefined {
    let found: Role | undefined;
    for (const [key, roles] of ROLE_KEYS) {
      const value = this.values.get(key)?.toLowerCase();
      if (value === undefined) continue;
      if (Object.hasOwn(roles, value) && roles[value] !== 'step') return roles[value];
      found = 'step';
    }
    return found;
  }

  /** Exactly as recorded; empty if the span has none. */
  text(field: Field): string {
    return this.find(field, (text) => text !== '')?.text ?? '';
  }

  /** Like `text`, passing over values such as `unknown`. */
  name(field: Field): string {
    return this.find(field, (text) => !PLACEHOLDER.test(text))?.text ?? '';
  }

  /** Counts may be written as text. Negative and infinite ones are ignored. */
  amount(field: Field): { value: number; convention: Convention } | undefined {
    const found = this.find(field, (text) => text.trim() !== '' && +text >= 0 && +text <= Number.MAX_SAFE_INTEGER);
    return found && { value: Number(found.text), convention: found.convention };
  }

  is(field: Field, text: string): boolean {
    return this.text(field).toLowerCase() === text;
  }

  /** The attributes under the first of a field's indexed keys that has any, without that prefix. */
  indexed(field: Field): [path: string, text: string][] {
    for (const { key: prefix } of SOURCES.get(field) ?? []) {
      if (!prefix.endsWith('.')) continue;
      const found = [...this.values].filter(([key]) => key.startsWith(prefix) && /\d/.test(key[prefix.length] ?? ''));
      if (found.length > 0) return found.map(([key, text]) => [key.slice(prefix.length), text]);
    }
    return [];
  }

  private memberOf(key: string, member: string): string | undefined {
    const json = this.values.get(key);
    if (!json?.includes(member)) return undefined;
    if (!this.objects.has(key)) this.objects.set(key, asObject(parseLoosely(json)?.value));
    return textOf(this.objects.get(key)![member]);
  }

  private find(field: Field, accepts: (text: string) => boolean): { text: string; convention: Convention } | undefined {
    for (const { key, member, convention } of SOURCES.get(field) ?? []) {
      const text = member === undefined ? this.values.get(key) : this.memberOf(key, member);
      if (text !== undefined && (convention.only?.test(this.spanName) ?? true) && accepts(text)) {
        return { text, convention };
      }
    }
  }
}
