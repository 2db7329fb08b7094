import { useEffect, useMemo, useRef, useState } from 'react';
import { mistakeIn } from '../../../analysis/query/parse';
import type { Mistake } from '../../../analysis/query/query';
import { pushParams, setParams, useParam } from '../../../store/urlParams';

const PAUSE_MS = 250;
/** A word at the end is more often half a key than text to look for. */
const PAUSE_AFTER_WORD_MS = 700;

interface QueryText {
  text: string;
  /** Shown only once the typing pauses. */
  mistake: Mistake | null;
  /** Applies the text after a pause, unless it has a mistake. */
  edit: (text: string) => void;
  /** Applies it now, and ends this step of the history. */
  commit: (text?: string) => void;
}

/** The text in the query box, which runs ahead of the URL's `q` and gives way when something else changes that. */
export function useQueryText(): QueryText {
  const q = useParam('q');
  const [{ text, isSettled }, setDraft] = useState({ text: q, isSettled: true });
  const [lastQ, setLastQ] = useState(q);
  if (q !== lastQ) {
    setLastQ(q);
    if (q !== text.trim()) setDraft({ text: q, isSettled: true });
  }
  /** What this spell of typing last put in the URL. It takes one history entry, however many keys it has. */
  const written = useRef<string>(undefined);

  function apply(next: string): void {
    const nextQ = next.trim();
    setDraft({ text: next, isSettled: true });
    if (nextQ === q.trim() || mistakeIn(next)) return;
    (written.current === q ? setParams : pushParams)({ q: nextQ });
    written.current = nextQ;
  }
  const latestApply = useRef(apply);
  useEffect(() => {
    latestApply.current = apply;
  });
  useEffect(() => {
    if (isSettled) return;
    const endsInWord = /^[\w.]+$/.test(text.split(/[\s(-]/).at(-1)!);
    const timer = setTimeout(() => latestApply.current(text), endsInWord ? PAUSE_AFTER_WORD_MS : PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text, isSettled]);

  return {
    text,
    mistake: useMemo(() => (isSettled ? mistakeIn(text) : null), [text, isSettled]),
    edit: (next) => setDraft({ text: next, isSettled: false }),
    commit(next = text) {
      apply(next);
      written.current = undefined;
    },
  };
}
