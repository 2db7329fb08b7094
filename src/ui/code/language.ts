export type Language = 'sql' | 'stack';

const SQL_KEY = /(^|[._])(statement|query|sql)([._]text)?$/i;
const SQL_START = /^\s*(\/\*[^]{0,2000}?\*\/\s*)?\(?(select|insert|update|delete|with|merge|create|alter)\s/i;
/** A search box's "select a plan" is a query too, but has none of these. */
const SQL_CLAUSE = /\s(from|into|set|table|index)\s/i;

const STACK_KEY = /(^|[._])(stack([._]?trace)?|traceback|backtrace)$/i;
const STACK_TEXT = /^Traceback \(most recent call last\):|\n[ \t]+at [^\s(]{1,400} ?\(/;

/** What an attribute's value is written in, if that calls for a layout of its own. */
export function languageOf(key: string, text: string): Language | undefined {
  if (SQL_KEY.test(key) && SQL_START.test(text) && SQL_CLAUSE.test(text)) return 'sql';
  if ((STACK_KEY.test(key) && /\n|\sat /.test(text)) || STACK_TEXT.test(text)) return 'stack';
}
