export interface Sort<Id extends string = string> {
  column: Id;
  descending: boolean;
}

/** For a URL: `name`, or `-total` for descending. */
export const sortParam = ({ column, descending }: Sort): string => (descending ? `-${column}` : column);

/** `usual` where the parameter names none of `columns`. */
export function sortOfParam<Id extends string>(param: string, columns: readonly Id[], usual: Sort<Id>): Sort<Id> {
  const descending = param.startsWith('-');
  const column = columns.find((id) => id === (descending ? param.slice(1) : param));
  return column === undefined ? usual : { column, descending };
}
