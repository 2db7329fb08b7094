import { KERNEL_BASE64 } from './kernelBytes';
import { MOST_NOTES, MOST_WORD_BYTES, NOTE_LENGTH, WINDOW_BYTES, type Read } from './protocol';

/** Of assembly/kernel.ts. */
interface Exports {
  memory: WebAssembly.Memory;
  WINDOW: WebAssembly.Global<'i32'>;
  NOTES: WebAssembly.Global<'i32'>;
  define: (scope: number, length: number, word: number, read: number) => void;
  skim: (scope: number, from: number) => boolean;
}

export interface Kernel extends Pick<Exports, 'skim'> {
  window: Uint8Array;
  notes: Int32Array;
}

/** A member to pick out of an object, and the name that its notes go by. `words` are members or keys within it. */
type Member<Name> = readonly [name: Name, read: Read, words?: Members<Name> | readonly string[]];
interface Members<Name> {
  [spelling: string]: Member<Name>;
}

/** The members that one kind of span is skimmed for. */
export interface Layout<Name extends string> {
  scope: number;
  /** By word number. */
  names: (Name | '')[];
}

interface Word {
  scope: number;
  spelling: string;
  number: number;
  read: Read | 0;
}

const MOST_WORDS = 255;
const untold: Word[] = [];
let lastNumber = 0;

export function defineLayout<Name extends string>(members: Members<Name>): Layout<Name> {
  const names = new Array<Name | ''>(MOST_WORDS + 1).fill('');
  const add = (scope: number, within: Members<Name>): void => {
    for (const [spelling, [name, read, words = []]] of Object.entries(within)) {
      const number = ++lastNumber;
      names[number] = name;
      untold.push({ scope, spelling, number, read });
      if (Array.isArray(words)) for (const key of words) untold.push({ scope: number, spelling: key, number, read });
      else add(number, words as Members<Name>);
    }
  };
  const scope = ++lastNumber;
  add(scope, members);
  return { scope, names };
}

function instantiate(): (Kernel & Exports) | null {
  try {
    const bytes = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0));
    const exports = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Exports;
    const { buffer } = exports.memory;
    return {
      ...exports,
      window: new Uint8Array(buffer, exports.WINDOW.value, WINDOW_BYTES + 1),
      notes: new Int32Array(buffer, exports.NOTES.value, MOST_NOTES * NOTE_LENGTH),
    };
  } catch {
    // A Content-Security-Policy may forbid it.
    return null;
  }
}

let kernel: (Kernel & Exports) | null | undefined;

/** One instance serves all inputs, since each reserves gigabytes of address space. */
export function loadKernel(): Kernel | null {
  if (kernel === undefined) kernel = instantiate();
  if (kernel === null) return null;
  for (const { scope, spelling, number, read } of untold.splice(0)) {
    const { written } = new TextEncoder().encodeInto(spelling, kernel.window);
    if (written > MOST_WORD_BYTES || number > MOST_WORDS) throw new Error(`The kernel has no room for "${spelling}".`);
    kernel.define(scope, written, number, read);
  }
  return kernel;
}
