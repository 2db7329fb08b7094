import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { CACHE, startProgram } from './processes';

const VERSION = '3.5.1';
const ARTIFACT = `io.zipkin:zipkin-server:${VERSION}:jar:exec`;

function fetchJar(jar: string): void {
  console.error(`Fetching Zipkin ${VERSION} into ${CACHE}. This happens once.`);
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, 'fetch-'));
  try {
    const args = ['--batch-mode', '--quiet', 'dependency:copy', `-Dartifact=${ARTIFACT}`, '-DoutputDirectory=.'];
    const { status, stdout, error } = spawnSync('mvn', args, { cwd: folder, encoding: 'utf8' });
    const advice = 'Install Maven, or set ZIPKIN_JAR to the executable jar of a Zipkin server.';
    if (status !== 0) throw new Error(`Zipkin could not be fetched. ${advice}\n${error?.message ?? stdout}`);
    // Last, so that a download that was cut short leaves no jar.
    renameSync(join(folder, basename(jar)), jar);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** `ZIPKIN_JAR`, or else the jar in the user's cache, which is fetched if it is not there. */
export function zipkinJar(): string {
  if (spawnSync('java', ['-version']).status !== 0) throw new Error('Zipkin needs Java 17 or later. Install it.');
  const chosen = process.env.ZIPKIN_JAR;
  if (chosen && !existsSync(chosen)) throw new Error(`ZIPKIN_JAR names no file: ${chosen}`);
  if (chosen) return resolve(chosen);
  const jar = join(CACHE, `zipkin-server-${VERSION}-exec.jar`);
  if (!existsSync(jar)) fetchJar(jar);
  return jar;
}

export interface Zipkin {
  /** With a slash at its end. */
  url: string;
  port: number;
  stop: () => Promise<void>;
}

/** A real Zipkin with its traces in memory, on a free loopback port. */
export async function startZipkin(): Promise<Zipkin> {
  const jar = zipkinJar();
  const { ports, stop } = await startProgram('Zipkin', 1, ([port]) => {
    const listener = [`port=${port}`, 'ip=127.0.0.1', 'protocols[0]=http'].map((one) => `--armeria.ports[0].${one}`);
    // It runs for seconds, so the optimizing compiler would only slow its start.
    const args = ['-XX:TieredStopAtLevel=1', '-jar', jar, `--server.port=${port}`, ...listener];
    return { program: 'java', args, ready: /Serving HTTP at/ };
  });
  return { url: `http://127.0.0.1:${ports[0]}/`, port: ports[0], stop };
}
