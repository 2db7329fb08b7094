// AssemblyScript. After a change in this folder, `npm run wasm` writes ../kernelBytes.ts anew. ../skimmer.ts explains
// how the kernel is used.
//
// The kernel reads JSON sixteen bytes at a time, from a window that its caller copies a stretch of the input into. It
// knows no format: a layout lists the member names to look for (`words.ts`) and says how to read each. It never makes a
// string. For a name or a resource it asks the caller for a number, and remembers the answer by the bytes (`tables.ts`).
// Whatever is unusual or invalid it declines, and the caller reads that part itself.

export { ENTRIES, listAttributes, startList, TOKENS, tokensEnd } from './attributes';
export { RECORDS, REFERENCES } from './record';
export { groupsEnd, skim, skimGroups } from './spans';
export { define, WINDOW } from './words';
