import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CACHE } from './processes';

const VERSION = 'v1.75.0';
const TOOL = 'github.com/jaegertracing/jaeger/cmd/jaeger';

const ADVICE = 'Install Go 1.24.6 or later, or set JAEGER_BIN to a Jaeger v2 binary.';

function build(cache: string, binary: string): void {
  if (spawnSync('go', ['version']).status !== 0)
    throw new Error(`There is no Jaeger, and no Go to build it. ${ADVICE}`);
  console.error(`Building Jaeger ${VERSION} into ${cache}. This happens once, and takes some minutes.`);
  mkdirSync(cache, { recursive: true });
  const module = mkdtempSync(join(cache, 'build-'));
  const go = (...args: string[]): void => {
    const { status, stderr } = spawnSync('go', args, { cwd: module, encoding: 'utf8', maxBuffer: Infinity });
    if (status !== 0)
      throw new Error(`Jaeger could not be built. ${ADVICE}\n\`go ${args.join(' ')}\` said:\n${stderr}`);
  };
  try {
    go('mod', 'init', 'jaeger-tool');
    go('get', '-tool', `${TOOL}@${VERSION}`);
    go('build', '-buildvcs=false', '-o', 'jaeger', TOOL);
    // Last, so that a build that was cut short leaves no binary.
    renameSync(join(module, 'jaeger'), binary);
  } finally {
    rmSync(module, { recursive: true, force: true });
  }
}

/** `JAEGER_BIN`, or else the binary in the user's cache, which is built if it is not there. */
export function jaegerBinary(): string {
  const chosen = process.env.JAEGER_BIN;
  if (chosen && !existsSync(chosen)) throw new Error(`JAEGER_BIN names no file: ${chosen}`);
  if (chosen) return resolve(chosen);
  const binary = join(CACHE, `jaeger-${VERSION}`);
  if (!existsSync(binary)) build(CACHE, binary);
  return binary;
}
