import { operationsOf } from '../../../sources/memory';
import type { Operation } from '../../../sources/source';
import type { TracePart } from '../../../trace/joinParts';
import { KIND_NAMES, UNKNOWN_SERVICE } from '../../../trace/table';
import { BYTES, bytesOfText } from './footprint';

/** How many spans are held of each service, name and kind, so that listing them takes no look at any trace. */
export class OperationCounts {
  /** The memory that the counts take, which matters where names hold IDs. */
  bytes = 0;
  private readonly byService = new Map<string, Map<string, number[]>>();

  count({ records, members }: TracePart, change: 1 | -1): void {
    for (const record of members) {
      const [service, name] = [
        records.originOf(record).resource.serviceName || UNKNOWN_SERVICE,
        records.nameOf(record),
      ];
      let names = this.byService.get(service);
      if (!names) this.byService.set(service, (names = new Map()));
      let kinds = names.get(name);
      if (!kinds) {
        names.set(name, (kinds = KIND_NAMES.map(() => 0)));
        this.bytes += BYTES.operation + bytesOfText(name);
      }
      kinds[records.kind[record]] += change;
      if (kinds.some(Boolean)) continue;
      names.delete(name);
      this.bytes -= BYTES.operation + bytesOfText(name);
      if (names.size === 0) this.byService.delete(service);
    }
  }

  services(): string[] {
    return [...this.byService.keys()].sort();
  }

  operations(service: string): Operation[] {
    const bitsOf = (kinds: number[]): number =>
      kinds.reduce((bits, count, kind) => bits | (Math.sign(count) << kind), 0);
    return operationsOf(Array.from(this.byService.get(service) ?? [], ([name, kinds]) => [name, bitsOf(kinds)]));
  }
}
