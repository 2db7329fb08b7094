import { spawn } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Progress goes to standard error, which leaves standard output to the command that the user asked for. */
export const say = (message) => console.error(message);

export function fail(message) {
  say(message);
  process.exit(1);
}

export const isMain = (moduleUrl) =>
  Boolean(process.argv[1]) && realpathSync(process.argv[1]) === fileURLToPath(moduleUrl);

/** npm passes a signal on to the shell that runs its script, and some shells die of it without passing it further. */
export function endWithNpm() {
  if (!process.env.npm_lifecycle_event) return;
  const parent = process.ppid;
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGTERM'), 200).unref();
}

/**
 * Runs a program in the project's folder and tells whether it succeeded. A signal to this process is passed on, and
 * ends this process once the program has gone. A `quiet` program's output is shown only if it fails.
 */
export function run(program, args, { quiet = false, env = {}, shell = false } = {}) {
  const stdio = quiet ? ['ignore', 'pipe', 'pipe'] : 'inherit';
  const child = spawn(program, args, { cwd: ROOT, stdio, shell, env: { ...process.env, ...env } });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => output.push(chunk));

  const passOn = (signal) => {
    child.once('exit', () => process.exit(128 + constants.signals[signal]));
    child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, passOn);

  return new Promise((resolve) => {
    child.on('error', (error) => say(`Could not run ${program}: ${error.message}`));
    child.on('close', (status) => {
      for (const signal of SIGNALS) process.off(signal, passOn);
      if (status !== 0) process.stderr.write(Buffer.concat(output));
      resolve(status === 0);
    });
  });
}

/** On Windows, npm is a batch file, which only a shell can run. */
export const npm = (args, options) => run('npm', args, { ...options, shell: process.platform === 'win32' });
