/** The set of the latest analysis. Its digests are in the worker, so it lasts as long as this page load. */
export interface AnalysedSet {
  key: string;
  root: string;
  /** Such as `80 traces of web: POST /pay`. */
  name: string;
  /** The route of its analysis. */
  path: string;
}

let latest: AnalysedSet | undefined;

export const analysedSet = (): AnalysedSet | undefined => latest;

export function rememberAnalysedSet(set: AnalysedSet | undefined): void {
  latest = set;
}
