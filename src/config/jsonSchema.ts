import * as z from 'zod/mini';
import { configSchema } from './schema';

/** The JSON Schema of `jaeger-ui.json`. The app does not import it; `npm run schema` writes it to `config/`. */
export function configJsonSchema(): object {
  const schema = z.toJSONSchema(configSchema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => {
      // Functions and regular expressions exist only in a JS config. Left as `{}`, they would let any JSON through.
      if (zodSchema._zod.def.type === 'custom') jsonSchema.not = {};
    },
  });
  return { title: 'jaeger-ui.json', description: 'Configuration for Spoor', ...schema };
}
