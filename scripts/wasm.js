// Compiles the span skimmer's kernel. The result is committed, so that the bundler, Node and the test runners all
// import it as they do any module; a test checks that it is what the source gives.
import asc from 'assemblyscript/asc';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMain, ROOT } from './processes.js';

const FOLDER = join(ROOT, 'src', 'formats', 'json', 'skim');

const OPTIONS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort=', '--noAssert'];

export async function compileKernel() {
  let binary;
  const { error, stderr } = await asc.main(['assembly/kernel.ts', '--baseDir', FOLDER, '-o', 'wasm', ...OPTIONS], {
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

if (isMain(import.meta.url)) {
  const heading = '// Written by `npm run wasm` from assembly/kernel.ts.';
  writeFileSync(
    join(FOLDER, 'kernelBytes.ts'),
    `${heading}\nexport const KERNEL_BASE64 =\n  '${await compileKernel()}';\n`,
  );
}
