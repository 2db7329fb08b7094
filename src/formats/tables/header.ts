const isListOfNames = (line: string): boolean => !/[{:=]/.test(line) && line.split(/[,;\t|│┃]/).length > 3;

/** Whether a line is worth loading the code that reads tables for. A row of ClickHouse's plain `CSV` is too. */
export const mayStartTable = (line: string): boolean =>
  (/\bspan[ _]?id\b/i.test(line) && /\b(span|operation)[ _]?name\b/i.test(line) && isListOfNames(line)) ||
  isHeadlessRow(line);

export const isHeadlessRow = (line: string): boolean =>
  /^"?\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{9}"?[,;\t]"?[\da-f]{32}"?[,;\t]"?[\da-f]{16}\b/.test(line);
