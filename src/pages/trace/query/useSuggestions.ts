import { useMemo, useState } from 'react';
import { completionAt, type Completion } from '../../../analysis/query/completion';
import type { Suggestion } from '../../../analysis/query/suggestions';
import { useJob } from '../../../store/useJob';
import { useTraceView } from '../context';

export interface Suggestions {
  completion: Completion | null;
  /** While the worker answers, those of the keystroke before, so that the list does not flicker. */
  list: Suggestion[];
  /** The highlighted one, or -1. */
  active: number;
  move: (step: number) => void;
}

const subjectOf = (completion: Completion | null): string =>
  JSON.stringify([completion?.from, { ...completion?.wanted, typed: '' }]);

/** `caret` is null while the list is closed. */
export function useSuggestions(text: string, caret: number | null): Suggestions {
  const { handle } = useTraceView().trace;
  const completion = useMemo(() => (caret === null ? null : completionAt(text, caret)), [text, caret]);
  const { result, latest = [] } = useJob('suggest', completion && { handle, wanted: completion.wanted });
  const subject = subjectOf(completion);
  const [answered, setAnswered] = useState(subject);
  if (result && answered !== subject) setAnswered(subject);

  const typed = completion ? text.slice(completion.from, completion.to) : '';
  const piece = completion?.wanted.typed.toLowerCase() ?? '';
  const all =
    result ?? (answered === subject ? latest.filter((one) => one.spelling.toLowerCase().includes(piece)) : []);
  const isFinished = all.length === 1 && all[0].spelling === typed && !completion?.needsOperator;
  const list = isFinished ? [] : all;

  const [highlight, setHighlight] = useState<{ text: string; spelling?: string }>();
  const active = highlight?.text === text ? list.findIndex(({ spelling }) => spelling === highlight.spelling) : -1;
  return {
    completion,
    list,
    active,
    move(step) {
      const next = active < 0 && step < 0 ? -1 : (active + step) % list.length;
      setHighlight({ text, spelling: list.at(next)?.spelling });
    },
  };
}
