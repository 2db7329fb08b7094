import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, ROOT } from './processes';

const REQUIREMENTS = join(ROOT, 'e2e/integration/services/requirements.txt');

const ADVICE = 'Install Python 3.10 or later as python3, with its venv module.';

function run(program: string, ...args: string[]): void {
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: 'utf8' });
  if (status === 0) return;
  throw new Error(`The Python environment could not be made. ${ADVICE}\n${error?.message ?? stdout + stderr}`);
}

/** The programs' folder of a Python environment in the user's cache, which is made if it is not there. */
export function pythonPrograms(): string {
  const hash = createHash('sha256').update(readFileSync(REQUIREMENTS)).digest('hex').slice(0, 12);
  const environment = join(CACHE, `python-${hash}`);
  // An environment cannot be moved into place, so a file that is written last marks it as whole.
  const [programs, mark] = [join(environment, 'bin'), join(environment, 'complete')];
  if (existsSync(mark) && existsSync(join(programs, 'python'))) return programs;
  console.error(`Installing OpenTelemetry for Python into ${environment}. This happens once.`);
  run('python3', '-m', 'venv', '--clear', environment);
  run(join(programs, 'pip'), 'install', '--quiet', '--no-deps', '--requirement', REQUIREMENTS);
  writeFileSync(mark, '');
  return programs;
}
