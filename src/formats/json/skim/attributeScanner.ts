import type { AttributeScanner, AttributeVisitor, KeyTest, RecordBytes } from '../../../trace/attributeScan';
import { memoize } from '../../../trace/memoize';
import { attributeText } from '../../../trace/span';
import type { RecordIndex } from '../../../trace/spanRecords';
import { decodeUtf8 } from '../bytesCache';
import { layoutOf, meanings, type AttributeSpelling, type Opening } from './attributeLayout';
import { loadKernel, newClientId, type Client, type Kernel } from './kernel';
import type { Decoder, Layout } from './layout';
import { Entry, ENTRY_FIELDS, WINDOW_BYTES } from './protocol';

const QUOTE = 0x22;
/** In ASCII, quotes, digits and the minus sign come before the colon, and letters and brackets after it. */
const COLON = 0x3a;

/** Spans this close together are copied into the kernel's window in one go, gap included, which saves a call each. */
const MAX_GAP_BYTES = 2048;

/** Has the kernel list attributes (`assembly/attributes.ts`), and turns its entries into keys and texts. */
class KernelScanner implements Client {
  readonly id = newClientId();
  private block: Uint8Array = new Uint8Array(0);
  /** By the number given to the kernel. Number 0 stands for every opening that is not wanted. */
  private readonly openings: Opening[] = [{ read: () => [] }];
  private readonly numbers = new Map<Decoder, (text: string) => number>();
  private mayNeedDecoder = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly layout: Layout,
    private readonly wants: KeyTest,
  ) {}

  numberOf(decode: Decoder, from: number, to: number): number {
    if (!this.numbers.has(decode)) {
      const numberOf = (text: string): number => {
        const opening = meanings.get(decode)!(text, this.wants);
        this.mayNeedDecoder ||= opening?.needsDecoder ?? false;
        return opening ? this.openings.push(opening) - 1 : 0;
      };
      this.numbers.set(decode, memoize(numberOf));
    }
    return this.numbers.get(decode)!(decodeUtf8(this.block, from, to));
  }

  readonly scan: AttributeScanner = (records, wanted, visit) => {
    const { block, byteStart, byteEnd } = records;
    const left: RecordIndex[] = [];
    for (let from = 0, to = 1; from < wanted.length; from = to++) {
      const limit = byteStart[wanted[from]] + WINDOW_BYTES;
      if (byteEnd[wanted[from]] > limit) {
        left.push(wanted[from]);
        continue;
      }
      for (; to < wanted.length; to++) {
        const [record, before] = [wanted[to], wanted[to - 1]];
        const gap = byteStart[record] - byteEnd[before];
        if (block[record] !== block[before] || gap < 0 || gap > MAX_GAP_BYTES || byteEnd[record] > limit) break;
      }
      this.scanWindow(records, wanted.slice(from, to), visit, left);
    }
    return left;
  };

  private scanWindow(records: RecordBytes, wanted: RecordIndex[], visit: AttributeVisitor, left: RecordIndex[]): void {
    const { kernel, layout, openings } = this;
    const windowStart = records.byteStart[wanted[0]];
    kernel.load(
      this,
      (this.block = records.blockOf(wanted[0])),
      windowStart,
      records.byteEnd[wanted[wanted.length - 1]],
    );
    let count = 0;
    const tokensEnd = kernel.run(this, ({ startList, listAttributes, tokensEnd }) => {
      startList(this.id, windowStart);
      for (const record of wanted) {
        const listed = listAttributes(layout, records.byteStart[record], record);
        if (listed < 0) left.push(record);
        else count = listed;
      }
      return tokensEnd();
    });
    if (count === 0) return;
    const { entries } = kernel;
    const declined = this.mayNeedDecoder ? this.recordsForDecoder(count) : undefined;
    if (declined) left.push(...declined);
    // One string for all, of which each token is a slice.
    const tokens = decodeUtf8(kernel.tokens, 0, tokensEnd);
    const hasEscapes = tokens.includes('\\');
    for (let entry = 0, from = 0, to; entry < count * ENTRY_FIELDS; entry += ENTRY_FIELDS, from = to + 1) {
      to = tokens.indexOf('\0', from);
      const record = entries[entry + Entry.Span];
      if (declined?.has(record)) continue;
      const event = entries[entry + Entry.Event];
      const { plainKey, read } = openings[entries[entry + Entry.Opening]];
      const first = tokens.charCodeAt(from);
      if (plainKey === undefined || first > COLON) {
        for (const { key, value } of read(tokens.slice(from, to))) visit(record, event, key, attributeText(value));
      } else if (first !== QUOTE) visit(record, event, plainKey, tokens.slice(from, to));
      else {
        const text = tokens.slice(from + 1, to - 1);
        visit(record, event, plainKey, hasEscapes && text.includes('\\') ? (JSON.parse(`"${text}"`) as string) : text);
      }
    }
  }

  private recordsForDecoder(count: number): Set<RecordIndex> {
    const { entries } = this.kernel;
    const records = new Set<RecordIndex>();
    for (let entry = 0; entry < count * ENTRY_FIELDS; entry += ENTRY_FIELDS) {
      if (this.openings[entries[entry + Entry.Opening]].needsDecoder) records.add(entries[entry + Entry.Span]);
    }
    return records;
  }
}

/**
 * For `RecordFormat.attributeScanner`. It gives null where WebAssembly is forbidden. The kernel is shared, so a visitor
 * must not start another scan.
 */
export function jsonAttributeScanner(spelling: AttributeSpelling): (wants: KeyTest) => AttributeScanner | null {
  let layout: Layout | undefined;
  return (wants) => {
    layout ??= layoutOf(spelling);
    const kernel = loadKernel();
    return kernel && new KernelScanner(kernel, layout, wants).scan;
  };
}
