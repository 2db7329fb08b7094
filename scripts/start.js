// `npm start -- ARGS`: installs and builds as needed, then runs `spoor serve ARGS`.
import { install } from './install.js';
import { endWithNpm, fail, npm, ROOT, say } from './processes.js';
import { needsBuild } from './staleness.js';

// Without `--`, npm takes an option for a setting of its own, and the samples would show instead.
for (const option of ['jaeger', 'receive']) {
  if (process.env[`npm_config_${option}`]) fail(`Put -- before the options: npm start -- --${option} ...`);
}

endWithNpm();
await install();
if (needsBuild(ROOT)) {
  say('Building...');
  if (!(await npm(['run', 'build'], { quiet: true }))) fail('The build failed.');
}

// npm runs its scripts in the project's folder, and file arguments are meant from where the user was.
if (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

// The command runs in this process, so signals, standard input and the exit status are its own.
process.argv.splice(2, 0, 'serve');
await import('../dist-cli/spoor.js');
