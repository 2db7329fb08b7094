declare module 'json-markup' {
  export default function jsonMarkup(value: unknown): string;
}
