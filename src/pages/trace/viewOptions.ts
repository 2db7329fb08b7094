import { setParams, useParam } from '../../store/urlParams';
import type { Option } from '../../ui/Choice';
import { sortOfParam, sortParam, type Sort } from '../../ui/table/sort';
import { useCommands } from './commands';

interface ParamChoice<Value> {
  label: string;
  options: readonly Option<Value>[];
  value: Value;
  onChange: (value: Value) => void;
}

/** Props for a `Choice` that lives in the URL, where the `usual` value is left out. The palette offers it too. */
export function useChoiceParam<Value extends string>(
  name: string,
  label: string,
  options: readonly Option<Value>[],
  usual: NoInfer<Value> = options[0].value,
): ParamChoice<Value> {
  const param = useParam(name);
  const onChange = (value: Value): void => setParams({ [name]: value === usual ? '' : value });
  useCommands(options.map((option) => ({ label: `${label}: ${option.label}`, run: () => onChange(option.value) })));
  return { label, options, value: options.find(({ value }) => value === param)?.value ?? usual, onChange };
}

/** Props for a `DataTable` whose order lives in the URL. */
export function useSortParam<Id extends string>(
  name: string,
  columns: readonly Id[],
  usual: Sort<NoInfer<Id>>,
): { sort: Sort<Id>; onSort: (sort: Sort<Id>) => void } {
  return {
    sort: sortOfParam(useParam(name), columns, usual),
    onSort: (sort) => setParams({ [name]: sortParam(sort) === sortParam(usual) ? '' : sortParam(sort) }),
  };
}
