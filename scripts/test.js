// `npm test`: sets up what is missing, then runs every check, so that one run shows all that is wrong.
import { findOrInstallChromium } from './chromium.js';
import { install } from './install.js';
import { endWithNpm, fail, npm, say } from './processes.js';

endWithNpm();
await install();
const env = { CHROMIUM: await findOrInstallChromium() };
const failed = [];

async function check(script) {
  say(`\n== npm run ${script}`);
  const passed = await npm(['run', '--silent', script], { env });
  if (!passed) failed.push(script);
  return passed;
}

await check('lint');
await check('typecheck');
await check('test:unit');
if (await check('build')) await check('test:e2e');

if (failed.length > 0) fail(`\nFailed: ${failed.join(', ')}`);
say('\nAll checks passed.');
