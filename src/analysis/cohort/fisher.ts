const logFactorials = [0];

function logFactorial(n: number): number {
  for (let next = logFactorials.length; next <= n; next++) logFactorials.push(logFactorials[next - 1] + Math.log(next));
  return logFactorials[n];
}

const logChoose = (n: number, k: number): number => logFactorial(n) - logFactorial(k) - logFactorial(n - k);

/**
 * Fisher's exact test, one-sided: the chance that `hits` or more of the `hits + restHits` traces with some property
 * fall into the group, if the property has nothing to do with the group. A logarithm, since it can be below 1e-308.
 * It is 0 where the group has no more than its share.
 */
export function logChance(hits: number, groupSize: number, restHits: number, restSize: number): number {
  if (hits * restSize <= restHits * groupSize) return 0;
  const first =
    logChoose(groupSize, hits) + logChoose(restSize, restHits) - logChoose(groupSize + restSize, hits + restHits);
  let sum = 1;
  for (let term = 1, a = hits, b = restHits; a < groupSize && b > 0 && term > sum * 1e-12; a++, b--) {
    term *= ((groupSize - a) * b) / ((a + 1) * (restSize - b + 1));
    sum += term;
  }
  return Math.min(0, first + Math.log(sum));
}
