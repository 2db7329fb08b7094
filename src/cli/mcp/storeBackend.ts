import { CommandError, isSystemError, reasonOf } from '../errors';
import { boundedStore } from '../receiver/store/boundedStore';
import { StoreReader } from '../receiver/store/storeReader';
import { warn } from '../terminal';
import { localBackend, type Backend } from './backend';
import { ToolError } from './toolError';

/** A receiver's file. Each call first reads what has been appended since the last. */
export async function storeBackend(path: string, megabytes: number): Promise<Backend> {
  const store = boundedStore(megabytes, path);
  const reader = new StoreReader(path, store, warn);
  const explain = (error: unknown): string => (isSystemError(error) ? `${path}: ${reasonOf(error)}` : reasonOf(error));
  let reading = reader.readNew();
  await reading.catch((error: unknown) => {
    throw new CommandError(explain(error));
  });
  return localBackend(`the receiver's store ${path}`, async () => {
    reading = reading.catch(() => undefined).then(() => reader.readNew());
    await reading.catch((error: unknown) => {
      throw new ToolError(`${explain(error)}. Ask the user to check the receiver and its --store file.`);
    });
    return store;
  });
}
