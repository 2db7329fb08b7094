import { readFile, rm, writeFile } from 'node:fs/promises';
import { CommandError, isSystemError } from '../../errors';

function isRunning(pid: number): boolean {
  try {
    // In a container, the process that left the lock had the ID that this one has now.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return isSystemError(error) && error.code === 'EPERM';
  }
}

/** Keeps a second receiver from the file, since undoing a failed write would cut off its lines. Gives the way to unlock. */
export async function lockStore(path: string): Promise<() => Promise<void>> {
  const lock = `${path}.lock`;
  const unlock = (): Promise<void> => rm(lock, { force: true });
  for (;;) {
    try {
      await writeFile(lock, `${process.pid}\n`, { flag: 'wx' });
      return unlock;
    } catch (error) {
      if (!isSystemError(error) || error.code !== 'EEXIST') throw error;
    }
    const pid = Number(await readFile(lock, 'utf8').catch(() => ''));
    if (isRunning(pid)) {
      throw new CommandError(`${path}: process ${pid} is writing to it; if that is not Spoor, delete ${lock}`);
    }
    await unlock();
  }
}
