import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const CASES = join(import.meta.dirname, '../../../e2e/cases');

export const readCase = (file) => readFileSync(join(CASES, file));
export const cases = JSON.parse(readCase('cases.json'));

/** Public trace files are not part of the project. Tests of them run where `TRACE_CORPUS` names their folder. */
export const hasCorpus = Boolean(process.env.TRACE_CORPUS);
export const readCorpus = (file) => readFileSync(join(process.env.TRACE_CORPUS, file));
export const manifest = hasCorpus ? JSON.parse(readCorpus('manifest.json')) : [];
