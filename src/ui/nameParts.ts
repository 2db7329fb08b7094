interface NameParts {
  /** A first word, such as `GET`. It is kept when the name is shortened. */
  verb: string;
  /** A package, or a route's first parts. It is the first to be cut. */
  qualifier: string;
  rest: string;
}

/** The parts of a dotted name or a route, whose end tells the most. Undefined for other names, such as a sentence. */
export function qualifiedParts(name: string): NameParts | undefined {
  const [, verb = '', path] = /^(\S{1,16} )?(\S+)$/.exec(name) ?? [];
  const segments = path?.split(/(?<=[^./:](?:[./]|::))/) ?? [];
  if (segments.length < 3) return undefined;
  return { verb, qualifier: segments.slice(0, -2).join(''), rest: segments.slice(-2).join('') };
}

/** A shorter name fits a row as it is. */
const MIN_LENGTH_TO_SPLIT = 40;
const PACKAGE = /^([\w$]+(?:(?:\.|::)[\w$]+){0,30})(\.|::)([A-Za-z_][\w$]*(?:[./]|::)[A-Za-z_<][\w$<>]*)$/;

/** A long name from a program's code, parted before its class and method. Undefined for other names. */
export function packageParts(name: string): { packageName: string; separator: string; member: string } | undefined {
  const [, packageName, separator, member] = (name.length >= MIN_LENGTH_TO_SPLIT && PACKAGE.exec(name)) || [];
  return member ? { packageName, separator, member } : undefined;
}

/** A sentence in which each long name from a program's code keeps only its class and method. */
export const withoutPackages = (text: string): string =>
  text.replace(/\S+/g, (word) => {
    const [, name, punctuation] = /^(.*?)([,.:;]?)$/.exec(word)!;
    const parts = packageParts(name);
    // A host has dots too, but no capital.
    return parts && /[A-Z]/.test(parts.member) ? `…${parts.member}${punctuation}` : word;
  });
