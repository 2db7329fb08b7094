const SAFE_PROTOCOLS = ['http:', 'https:', 'mailto:'];

/** Whether text from a trace or a config may become a link: http, https, mailto or relative. */
export function isSafeUrl(url: string): boolean {
  // Parsed as a browser would, since it ignores tabs and leading control characters in a scheme.
  const base = 'http://relative.invalid/';
  return URL.canParse(url, base) && SAFE_PROTOCOLS.includes(new URL(url, base).protocol);
}
