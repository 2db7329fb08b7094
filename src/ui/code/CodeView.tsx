import { memo, type ReactElement } from 'react';
import { sqlLines, stackLines, type Line } from './codeLines';
import './CodeView.css';
import type { Language } from './language';

const STEP_CH = 2;

/** The line with which Python underlines the one above. */
const CARETS = /^ *[~^]+\s*$/;

/** What a line wraps onto hangs further in than where its own text begins. */
function hangOf({ pieces }: Line): number {
  const lead = /^[ \t]{0,12}/.exec(pieces[0].text)![0];
  return lead.replaceAll('\t', ' '.repeat(STEP_CH)).length + STEP_CH;
}

/** SQL or a stack trace, laid out with not a character changed. */
export default memo(function CodeView({ text, language }: { text: string; language: Language }): ReactElement {
  return (
    <code className="code-view">
      {(language === 'sql' ? sqlLines : stackLines)(text).map((line, row) => (
        <span
          key={row}
          className={CARETS.test(line.pieces[0].text) ? 'code-carets' : undefined}
          style={{ paddingLeft: `${line.indent * STEP_CH + hangOf(line)}ch`, textIndent: `-${hangOf(line)}ch` }}
        >
          {line.pieces.map(({ text, kind }, at) =>
            kind ? (
              <span key={at} className={`code-${kind}`}>
                {text}
              </span>
            ) : (
              text
            ),
          )}
        </span>
      ))}
    </code>
  );
});
