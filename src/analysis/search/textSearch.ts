import type { Trace } from '../../trace/buildTrace';
import { recordOfRow } from '../../trace/readSpan';
import { attributeText, type Attribute, type Resource } from '../../trace/span';
import type { Row } from '../../trace/spanRows';
import { findSpanById, NO_SPAN } from '../../trace/table';
import { mayContain } from './byteFilter';
import { keyedValuesReader } from '../keyedValues';
import { pacedLoop, type Pace } from '../pacing';

/** Making a reader for one key costs about as much as decoding this many spans. */
const HITS_BEFORE_SHORTCUT = 16;

/** Tells whether an attribute of a row or of its events holds the text. */
function attributeSearch(trace: Trace, text: string, holds: (text: string) => boolean): (row: Row) => boolean {
  const mayHold = mayContain(trace, text);
  const hitsByKey = new Map<string, number>();
  // Text that many spans have is mostly under one key, which can be read without decoding the rest.
  let shortcut: ((row: Row) => boolean) | undefined;
  return (row) => {
    if (!mayHold(row)) return false;
    if (shortcut?.(row)) return true;
    const { attributes, events } = recordOfRow(trace, row);
    const all = [attributes, ...events.map((event) => event.attributes)].flat();
    const key = all.find((one) => holds(`${one.key}=${attributeText(one.value)}`))?.key;
    if (key === undefined) return false;
    hitsByKey.set(key, (hitsByKey.get(key) ?? 0) + 1);
    // A resource's service.name is no attribute to bare text, but the reader would give it as one.
    if (!shortcut && hitsByKey.get(key) === HITS_BEFORE_SHORTCUT && key !== 'service.name') {
      const read = keyedValuesReader(trace, key);
      const valueHolds = (value: string): boolean => holds(`${key}=${value}`);
      shortcut = (other) => {
        const { direct, ofEvents } = read(other);
        return direct.some(valueHolds) || ofEvents.some(valueHolds);
      };
    }
    return true;
  };
}

/** Which of `candidates` have `text` as their ID, or in their name, service or any `key=value`, ignoring case. */
export async function spansWithText(
  trace: Trace,
  text: string,
  candidates: Uint8Array,
  pace: Pace,
): Promise<Uint8Array> {
  const { table, rows } = trace;
  const piece = text.toLowerCase();
  const holds = (whole: string): boolean => whole.toLowerCase().includes(piece);
  const attributeHolds = ({ key, value }: Attribute): boolean => holds(`${key}=${attributeText(value)}`);
  const [inName, inService] = [table.names.map(holds), table.services.map(holds)];
  const inResource = new Map<Resource, boolean>();
  const inAttributes = attributeSearch(trace, text, holds);

  const found = new Uint8Array(table.count);
  const { spanOf } = trace;
  await pacedLoop(table.count, pace, (row) => {
    const span = spanOf[row];
    if (!candidates[span]) return;
    const { resource } = rows.originOf(row);
    if (!inResource.has(resource)) inResource.set(resource, resource.attributes.some(attributeHolds));
    const inTable = inName[table.name[span]] || inService[table.service[span]];
    if (inTable || inResource.get(resource) || inAttributes(row)) found[span] = 1;
  });
  // An ID of zeros alone stands for no span.
  if (!/[^0-]/.test(text)) return found;
  for (let span = findSpanById(table, text); span !== NO_SPAN; span = findSpanById(table, text, span + 1)) {
    found[span] = candidates[span];
  }
  return found;
}
