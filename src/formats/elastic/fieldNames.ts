import type { Attribute } from '../../trace/span';
import { attributesOfObject, type Json } from '../json/values';

/** A dot in a field's name would nest it, so writers put `@` in its place. No key starts with a dot. */
const withDots = (key: string): string => key.replace(/(?<!^)@/g, '.');

export const attributesOfFields = (fields: Json | undefined): Attribute[] =>
  attributesOfObject(fields).map((attribute) => ({ ...attribute, key: withDots(attribute.key) }));
