// @vitest-environment jsdom
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { expect, test } from 'vitest';
import { CrashGuard } from '../status/CrashGuard';

function Broken() {
  throw new RangeError('too deep');
}

test('a fault gives way to the fallback, and leaves what is around it', () => {
  const page = document.createElement('div');
  const guarded = (
    <CrashGuard resetKey="" fallback="plain">
      <Broken />
    </CrashGuard>
  );
  flushSync(() => createRoot(page, { onCaughtError: () => {} }).render(<p>before {guarded} after</p>));
  expect(page.textContent).toBe('before plain after');
});
