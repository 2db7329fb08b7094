import { AutoComplete, Button, Form, Input, InputNumber, Select } from 'antd';
import { useMemo, useState, type ChangeEvent, type ReactElement, type ReactNode } from 'react';
import { useOperationsQuery, useServicesQuery } from '../../store/catalog';
import {
  ALL_SERVICES,
  blankSearch,
  CUSTOM_PERIOD,
  findProblems,
  unpinned,
  withPeriod,
  type SearchValues,
} from '../../store/searchUrl';
import { capabilities } from '../../store/source';
import { useConfig, useTerms } from '../../store/useConfig';
import { Field } from './Field';
import { PeriodFields } from './PeriodFields';
import { TagsReading } from './TagsReading';
import { TraceQlField } from './TraceQlField';

interface SearchFormProps {
  /** The form starts over whenever these change. */
  initial: SearchValues;
  /** The values have no problems. A lookback is still open. */
  onSubmit: (values: SearchValues) => void;
}

const optionsOf = (names: string[] = []): { value: string; label: string }[] =>
  names.map((name) => ({ value: name, label: name }));

function listProblem(what: string, list: { error?: { message?: string }; refetch: () => unknown }): ReactNode {
  if (!list.error) return undefined;
  return (
    <span title={list.error.message}>
      The {what} could not be listed.{' '}
      <button type="button" className="link" onClick={() => void list.refetch()}>
        Retry
      </button>
    </span>
  );
}

export function SearchForm({ initial, onSubmit }: SearchFormProps): ReactElement {
  const config = useConfig().search;
  const terms = useTerms();
  const origin = JSON.stringify(initial);
  const [draft, setDraft] = useState({ origin, values: initial, isChecked: false });
  if (draft.origin !== origin) setDraft({ origin, values: initial, isChecked: false });
  const values = capabilities.traceQl ? draft.values : { ...draft.values, traceql: '' };
  const isReplaced = values.traceql.trim() !== '';
  const change = (news: Partial<SearchValues>): void =>
    setDraft((old) => ({ ...old, values: { ...old.values, ...news } }));
  const textOf = (field: 'tags' | 'minDuration' | 'maxDuration') => ({
    value: values[field],
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) => change({ [field]: target.value }),
    disabled: isReplaced,
    autoComplete: 'off',
    spellCheck: false,
  });

  const hasService = values.service !== '' && values.service !== ALL_SERVICES;
  const services = useServicesQuery();
  const operations = useOperationsQuery(values.service, { skip: !hasService || services.isError });
  const offersAll = capabilities.allServices || values.service === ALL_SERVICES;
  const serviceOptions = useMemo(
    () => [...(offersAll ? [{ value: ALL_SERVICES, label: 'All services' }] : []), ...optionsOf(services.data)],
    [services.data, offersAll],
  );
  const operationOptions = useMemo(() => {
    const names = operations.currentData ?? [];
    const typed = values.operation.toLowerCase();
    // Once one is chosen, the others are on offer again.
    return optionsOf(
      names.includes(values.operation) ? names : names.filter((name) => name.toLowerCase().includes(typed)),
    );
  }, [operations.currentData, values.operation]);

  const check = () =>
    findProblems(values.lookback === CUSTOM_PERIOD ? values : withPeriod(unpinned(values), Date.now() * 1000));
  const problems = draft.isChecked ? check() : {};
  const submit = (): void => {
    const isSound = Object.keys(check()).length === 0;
    setDraft({ ...draft, isChecked: !isSound });
    if (isSound) onSubmit(unpinned(values));
  };

  return (
    <Form className="search-form" layout="vertical" aria-label="Search" noValidate onFinish={submit}>
      <Field label="Service" problem={problems.service}>
        <Select
          showSearch={{ optionFilterProp: 'label' }}
          disabled={isReplaced}
          placeholder="Choose a service"
          loading={services.isFetching}
          notFoundContent={services.isFetching ? 'Loading…' : services.isError ? 'Could not be listed' : 'No services'}
          options={serviceOptions}
          value={values.service || undefined}
          onChange={(service) => change({ service, operation: '' })}
          onOpenChange={(isOpen) =>
            isOpen && !services.isFetching && (capabilities.isLive || !services.data?.length) && void services.refetch()
          }
        />
      </Field>
      <Field label={terms.operation} problem={hasService && listProblem('names', operations)}>
        <AutoComplete
          allowClear
          disabled={isReplaced}
          placeholder="All"
          options={operationOptions}
          value={values.operation}
          onChange={(operation = '') => change({ operation })}
          onFocus={() => capabilities.isLive && operations.currentData && void operations.refetch()}
        />
      </Field>
      <Field label={terms.attributes} problem={problems.tags}>
        <Input placeholder='e.g. error=true db="my shop"' {...textOf('tags')} />
      </Field>
      {!isReplaced && <TagsReading text={values.tags} onChange={(tags) => change({ tags })} />}
      <PeriodFields values={values} problems={problems} onChange={change} />
      <div className="field-pair">
        <Field label="Min duration" problem={problems.minDuration}>
          <Input placeholder="e.g. 100ms" {...textOf('minDuration')} />
        </Field>
        <Field label="Max duration" problem={problems.maxDuration}>
          <Input placeholder="e.g. 1.2s" {...textOf('maxDuration')} />
        </Field>
      </div>
      {capabilities.traceQl && <TraceQlField values={values} onChange={(traceql) => change({ traceql })} />}
      <div className="form-end">
        <Field label="Limit">
          <InputNumber
            min={1}
            max={config.maxLimit}
            precision={0}
            controls={false}
            value={values.limit}
            onChange={(limit) => limit !== null && change({ limit })}
          />
        </Field>
        <Button
          onClick={() =>
            setDraft({ origin, values: { ...blankSearch(config), service: values.service }, isChecked: false })
          }
        >
          Reset
        </Button>
        <Button type="primary" htmlType="submit">
          Find traces
        </Button>
      </div>
    </Form>
  );
}
