import type * as z from 'zod/mini';

export interface ConfigProblem {
  /** Such as `search.maxLimit` or `linkPatterns[2].url`. */
  key: string;
  /** Reads on from the key: `must be a number`. */
  message: string;
}

type KeyPath = readonly PropertyKey[];

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'an object',
  record: 'an object',
  string: 'a string',
};

function explain(issue: z.core.$ZodRawIssue): string {
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}`;
  return issue.code === 'invalid_type' ? `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}` : 'is not valid';
}

function keyOf(path: KeyPath): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return steps.join('').slice(1) || 'config';
}

export const valueAt = (root: unknown, path: KeyPath): unknown =>
  path.reduce((value, step) => (Object(value) as Record<PropertyKey, unknown>)[step], root);

/**
 * What has to go because of a fault at `path`. A list entry goes whole, since a link pattern without its faulty `key`
 * would match everything. So does an object that lacks a required key.
 */
function partToDrop(root: unknown, path: KeyPath): KeyPath {
  const entry = path.findLastIndex((step) => typeof step === 'number');
  if (entry >= 0) return path.slice(0, entry + 1);
  return valueAt(root, path) === undefined ? path.slice(0, -1) : path;
}

/** A copy that shares whatever no path leads into. */
function without(value: unknown, paths: KeyPath[]): unknown {
  if (paths.length === 0) return value;
  if (paths.some((path) => path.length === 0)) return undefined;
  const prune = (child: unknown, key: PropertyKey): unknown =>
    without(
      child,
      paths.filter(([step]) => step === key).map((path) => path.slice(1)),
    );
  if (Array.isArray(value)) return value.map(prune).filter((entry) => entry !== undefined);
  const entries = Object.entries(value as object).map(([key, child]) => [key, prune(child, key)]);
  return Object.fromEntries(entries.filter(([, child]) => child !== undefined));
}

/**
 * Parses as much of `raw` as is valid, and names the rest. `kept` is the input without its faulty parts. The schema
 * must accept `{}`.
 */
export function keepValid<Output>(
  schema: z.ZodMiniType<Output>,
  raw: unknown,
): { parsed: Output; kept: unknown; problems: ConfigProblem[] } {
  let kept = raw;
  let problems: ConfigProblem[] | undefined;
  for (;;) {
    const result = schema.safeParse(kept ?? {}, { error: explain });
    if (result.success) return { parsed: result.data, kept, problems: problems ?? [] };
    const { issues } = result.error;
    // Later rounds only find objects that lost a required key in the first.
    problems ??= issues.map(({ path, message }) => ({
      key: keyOf(path),
      message: valueAt(raw, path) === undefined ? 'is missing' : message,
    }));
    const faultyParts = issues.map(({ path }) => partToDrop(kept, path));
    kept = without(kept, faultyParts);
  }
}
