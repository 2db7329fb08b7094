import { childrenOf, NO_SPAN, serviceOf, type SpanTable } from '../../trace/table';

/** Of the sorted names, joined by NUL. */
function checksumOf(sortedServices: string[]): number {
  const text = sortedServices.join('\0');
  let sum = 0x811c;
  for (let at = 0; at < text.length; at++) sum = ((sum ^ text.charCodeAt(at)) * 0x0101) & 0xffff;
  return sum;
}

/**
 * The services that Jaeger UI's `svcFilter` hides, in sorted order. It is `{checksum}.{mask}` in hex, where bit `i` of
 * the mask shows the `i`th service by name. Null if it is malformed, shows nothing, or was made for other services.
 */
export function hiddenServices(table: SpanTable, svcFilter: string): string[] | null {
  const [, checksum, mask] = /^([\da-f]{4})\.([\da-f]+)$/i.exec(svcFilter) ?? [];
  const services = table.services.toSorted();
  if (!mask || parseInt(checksum, 16) !== checksumOf(services)) return null;
  const isShown = (bit: number): boolean => ((parseInt(mask.at(-1 - (bit >> 2)) ?? '0', 16) >> (bit & 3)) & 1) === 1;
  const hidden = services.filter((_, bit) => !isShown(bit));
  if (hidden.length === services.length) return null;
  // Hiding the only service that has roots would leave nothing.
  const rootServices = new Set(childrenOf(table, NO_SPAN).map((root) => serviceOf(table, root)));
  return rootServices.size === 1 ? hidden.filter((service) => !rootServices.has(service)) : hidden;
}

/** 1 for each span that is neither of one of the services nor below a span that is. */
export function outsideServices(table: SpanTable, services: string[]): Uint8Array {
  const names = new Set(services);
  const isHidden = table.services.map((service) => names.has(service));
  const shown = new Uint8Array(table.count);
  for (let span = 0; span < table.count;) {
    if (isHidden[table.service[span]]) span = table.subtreeEnd[span];
    else shown[span++] = 1;
  }
  return shown;
}
