import fc from 'fast-check';

/** Pictures for `drawTrace` with few names and small times, so that spans often merge, overlap and outlast parents. */
export const randomPicture = fc
  .array(fc.tuple(fc.nat(5), fc.constantFrom('a: x', 'a: y', 'b: x'), fc.nat(30), fc.integer({ min: 2, max: 25 })), {
    minLength: 1,
    maxLength: 40,
    size: 'max',
  })
  .map((spans) => {
    let depth = -1;
    const lines = spans.map(([wanted, label, start, duration]) => {
      depth = Math.min(wanted, depth + 1);
      return `${' '.repeat(depth)}${label} ${start}-${start + duration}`;
    });
    return lines.join('\n');
  });
