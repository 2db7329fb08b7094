const GROUPED = /^\d{1,3}(?:([,. '’\u00a0\u202f])\d{3})(?:\1\d{3})*(?:[.,]\d+)?$/;

/**
 * A number as JSON spells it, from a spreadsheet's spelling: with digits in groups, or a decimal comma. Null if it is
 * none, if it could be either (`1,250`), or if it is in a scientific form that has lost digits.
 * `decimalMark` settles the doubt, where it is known.
 */
export function plainNumber(cell: string, decimalMark?: '.' | ','): string | null {
  const text = cell.trim();
  const [, first, rest = '', exponent] = /^(\d)[.,](\d+)e\+(\d+)$/i.exec(text) ?? [];
  if (rest.length >= +exponent) return `${first}${rest.slice(0, +exponent)}.${rest.slice(+exponent)}0`;
  const groupMark = GROUPED.exec(text)?.[1];
  const isInDoubt = /^[1-9]\d{0,2}[.,]\d{3}$/.test(text);
  if (isInDoubt && !decimalMark) return null;
  const isGrouped = groupMark && (isInDoubt ? groupMark !== decimalMark : !text.startsWith('0'));
  const plain = (isGrouped ? text.replaceAll(groupMark, '') : text).replace(',', '.');
  return /^-?\d+(\.\d*)?(e-\d+)?$/i.test(plain) ? plain : null;
}

/** What a spreadsheet makes of an ID that has only digits, or digits around an `e`. */
export const isRoundedId = (id: string): boolean => /^\d([.,]\d+)?e[+-]\d+$|^\d+([.,]\d+)+$|^(inf|#NUM!)$/i.test(id);
