import { abbreviate, commonStart } from '../../../analysis/layout/abbreviate';
import { textWidthPx } from '../../../ui/textWidth';

/** As `.row .service`. */
const [WEIGHT, PADDING_PX] = [500, 10];

/** Of the name column. The span's own name needs the rest. */
const MAX_SHARE = 0.28;
/** Less tells too little, whatever the room. */
const MIN_ROOM_PX = 64;
/** In a trace with more services, the others make do with the width that these need. */
const MAX_MEASURED = 40;
/** No column is wide enough for more. */
const MAX_CHARACTERS = 80;

export interface ServiceColumn {
  widthPx: number;
  /** A service's name as it fits the column. */
  shorten: (service: string) => string;
}

function fitted(service: string, services: readonly string[], roomPx: number): string {
  const start = service.slice(0, MAX_CHARACTERS);
  let length = Math.min(start.length, Math.floor((start.length * roomPx) / (textWidthPx(start, WEIGHT) || 1)));
  let text = abbreviate(service, services, length);
  while (length > 4 && textWidthPx(text, WEIGHT) > roomPx) text = abbreviate(service, services, --length);
  return text;
}

const widthOf = (name: string): number => textWidthPx(name.slice(0, MAX_CHARACTERS), WEIGHT);

/** One width for the whole trace, so that nothing moves in a scroll. */
export function serviceColumnOf(services: readonly string[], nameColumnPx: number): ServiceColumn {
  const measured = services.slice(0, MAX_MEASURED);
  const roomPx = Math.max(MIN_ROOM_PX, Math.floor(nameColumnPx * MAX_SHARE) - PADDING_PX);
  // If one name must lose the start that all share, they all do, so that they still line up.
  const dropped = measured.some((name) => widthOf(name) > roomPx) ? commonStart(services).length : 0;
  const trimmed = (name: string): string => (dropped > 0 ? `…${name.slice(dropped)}` : name);
  const textPx = Math.min(roomPx, Math.max(0, ...measured.map(trimmed).map(widthOf)));
  const known = new Map<string, string>();
  return {
    widthPx: textPx + PADDING_PX,
    shorten(service) {
      if (!known.has(service))
        known.set(service, widthOf(trimmed(service)) <= textPx ? trimmed(service) : fitted(service, services, textPx));
      return known.get(service)!;
    },
  };
}
