import { Hash } from 'lucide-react';
import { useId, useState, type FormEvent, type ReactElement } from 'react';
import { useNavigate } from 'react-router';
import { parsePastedId } from '../../sources/pastedId';
import { traceUrl } from '../../store/pageUrls';
import './IdBox.css';

/** Files may name their traces anything, such as `order-7`. A word without a digit is more likely a search. */
const OTHER_ID = /^(?=.*\d)[\w.:-]{1,128}$/;

function destinationOf(text: string): string | undefined {
  const [comparison] = /\/trace\/[\w%-]*\.\.\.[\w%-]+(?:\?\S*)?$/.exec(text) ?? [];
  if (comparison) return comparison;
  const pasted = parsePastedId(text);
  if (pasted) return traceUrl(pasted.traceId, pasted.spanId ? { uiFind: pasted.spanId } : {});
  return OTHER_ID.test(text) ? traceUrl(text) : undefined;
}

export function IdBox(): ReactElement {
  const navigate = useNavigate();
  const problemId = useId();
  const [text, setText] = useState('');
  const [isRefused, setRefused] = useState(false);

  const open = (event: FormEvent): void => {
    event.preventDefault();
    const destination = destinationOf(text.trim());
    setRefused(!destination && text.trim() !== '');
    if (!destination) return;
    setText('');
    // The trace page's shortcuts do not work from inside an input.
    event.currentTarget.querySelector('input')?.blur();
    void navigate(destination);
  };

  return (
    <form className="id-box field" role="search" aria-label="Open a trace" onSubmit={open}>
      <Hash />
      <input
        aria-label="Trace ID"
        aria-invalid={isRefused}
        aria-describedby={isRefused ? problemId : undefined}
        placeholder="Trace ID, header, URL or log line"
        autoComplete="off"
        spellCheck={false}
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          setRefused(false);
        }}
        onPaste={(event) => {
          // Some browsers would run the lines of several headers together.
          const pasted = event.clipboardData.getData('text');
          if (!/\n./.test(pasted)) return;
          event.preventDefault();
          setText(pasted.replace(/\s+/g, ' '));
        }}
        onBlur={() => setRefused(false)}
      />
      {isRefused && (
        <p id={problemId} role="alert">
          There is no trace ID in this. Paste one as hex, a UUID or base64, or paste a header, URL or log line that
          holds one.
        </p>
      )}
    </form>
  );
}
