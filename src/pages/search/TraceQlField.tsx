import { Input } from 'antd';
import type { ReactElement } from 'react';
import { toTraceQl } from '../../sources/tempo/traceQl';
import { conditionsOf, type SearchValues } from '../../store/searchUrl';
import { Field } from './Field';

interface TraceQlFieldProps {
  values: SearchValues;
  onChange: (traceql: string) => void;
}

/** Shows the query that the form's filters come to, and takes one in their place. */
export function TraceQlField({ values, onChange }: TraceQlFieldProps): ReactElement {
  const ofForm = toTraceQl(conditionsOf(values));
  const isTyped = values.traceql.trim() !== '';
  return (
    <>
      <Field label="TraceQL">
        <Input.TextArea
          className="traceql"
          autoSize={{ minRows: 2, maxRows: 10 }}
          spellCheck={false}
          placeholder={ofForm}
          value={values.traceql}
          onChange={({ target }) => onChange(target.value)}
          onPressEnter={(event) => {
            if (event.shiftKey || event.nativeEvent.isComposing) return;
            event.preventDefault();
            event.currentTarget.form?.requestSubmit();
          }}
        />
      </Field>
      <p className="form-hint muted">
        {isTyped ? 'This replaces the filters above. ' : 'The filters come to this query. '}
        <button type="button" className="link" onClick={() => onChange(isTyped ? '' : ofForm)}>
          {isTyped ? 'Use the filters' : 'Edit it'}
        </button>
      </p>
    </>
  );
}
