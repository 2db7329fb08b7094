import { abbreviate, commonTrim } from '../../../analysis/layout/abbreviate';
import { textWidthPx } from '../../../ui/textWidth';

/** Must match `.row .service` in the CSS. */
const [WEIGHT, PADDING_PX] = [500, 10];

/** The service's largest share of the name column. The span's own name needs the rest. */
const MAX_SHARE = 0.28;
/** A narrower column would show too little of a name to recognize it. */
const MIN_ROOM_PX = 64;
/** In a trace with more services, the others make do with the width that these need. */
const MAX_MEASURED = 40;
/** No column is wide enough for more. */
const MAX_CHARACTERS = 80;

interface ServiceColumn {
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
  const trimmed = commonTrim(services, (trim) => measured.every((name) => widthOf(trim(name)) <= roomPx));
  const within = (px: number, name: string): string =>
    widthOf(trimmed(name)) <= px ? trimmed(name) : fitted(name, services, px);
  const known = new Map(measured.map((name) => [name, within(roomPx, name)]));
  const textPx = Math.max(0, ...[...known.values()].map(widthOf));
  return {
    widthPx: textPx + PADDING_PX,
    shorten(service) {
      if (!known.has(service)) known.set(service, within(textPx, service));
      return known.get(service)!;
    },
  };
}
