import { Form } from 'antd';
import { cloneElement, useId, type AriaAttributes, type ReactElement, type ReactNode } from 'react';

interface FieldProps {
  label: string;
  problem?: ReactNode;
  children: ReactElement<AriaAttributes & { id?: string }>;
}

/** Ties a control to its label, and to what is wrong with it. */
export function Field({ label, problem, children }: FieldProps): ReactElement {
  const id = useId();
  const faulty = problem ? { 'aria-invalid': true, 'aria-describedby': `${id}-problem` } : {};
  return (
    <Form.Item label={label} htmlFor={id} validateStatus={problem ? 'error' : undefined}>
      {cloneElement(children, { id, ...faulty })}
      {problem && (
        <div id={`${id}-problem`} role="alert" className="field-problem">
          {problem}
        </div>
      )}
    </Form.Item>
  );
}
