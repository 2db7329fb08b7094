import type { Policy } from './policy';
import { isKnownName, isKnownPart } from './vocabulary';

const SCHEME = /^(?:https?|wss?|grpcs?|amqps?|rediss?|postgres(?:ql)?|mysql|mongodb|s3|file|ftp|tcp):\/\//i;
const LOOPBACK = /^(?:localhost|127\.0\.0\.1|\[?::1\]?)$/;
const PARAMETER = /^(\{|:|<(?:(?:int|string|path|uuid|float):)?|\[)([a-z_]\w*)([}>\]]?)$/i;

export function redactHost(address: string, { hide, keepsNames, isShown }: Policy): string {
  const [, host, port = ''] = /^(.*?)(:\d{1,5})?$/s.exec(address)!;
  return LOOPBACK.test(host) || (keepsNames && isShown(host)) ? address : hide(host) + port;
}

function redactPathPart(part: string, { hide, keepsNames, isShown }: Policy): string {
  if (!keepsNames) return hide(part);
  if (part === '*' || part === '**' || isKnownPart(part) || isShown(part)) return part;
  const [, open, name, close] = PARAMETER.exec(part) ?? [];
  return name && (name.length === 1 || isKnownName(name)) ? open + name + close : hide(part);
}

/** A path or a route. Its query and its fragment are each replaced whole. */
export function redactPath(text: string, policy: Policy): string {
  const [, path, query, fragment] = /^([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s.exec(text)!;
  const parts = path.split('/').map((part) => redactPathPart(part, policy));
  const after = (mark: string, rest?: string): string => (rest === undefined ? '' : mark + policy.hide(rest));
  return parts.join('/') + after('?', query) + after('#', fragment);
}

/** Text that is neither a URL nor a path is replaced whole. */
export function redactUrl(text: string, policy: Policy): string {
  if (/^\/(?!\/)/.test(text)) return redactPath(text, policy);
  const scheme = SCHEME.exec(text)?.[0];
  if (!scheme) return policy.hide(text);
  const [, authority, rest] = /^([^/?#]*)(.*)$/s.exec(text.slice(scheme.length))!;
  // A password with a bare `/`, `?` or `#` in it would pass for a host, a port and a path.
  if (rest.includes('@') && authority.includes(':') && !authority.includes('@')) return scheme + policy.hide(text);
  return scheme + redactHost(authority.slice(authority.lastIndexOf('@') + 1), policy) + redactPath(rest, policy);
}
