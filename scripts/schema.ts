import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { configJsonSchema } from '../src/config/jsonSchema';

const filepath = fileURLToPath(new URL('../config/jaeger-ui.schema.json', import.meta.url));
const style = await resolveConfig(filepath);
writeFileSync(filepath, await format(JSON.stringify(configJsonSchema()), { ...style, filepath }));
