import type { EnvelopeReader } from '../format';
import { skipWhole } from '../json/reading';
import { OPEN_LIST } from '../json/scanner';

/** The list of observations that was read last. */
class LastList {
  depth = NaN;
  document = NaN;
  from = 0;
  to = 0;
  /** The object that holds it has not ended. */
  isOpen = false;
}

/** A download may list its observations twice: beside its trace, and with less detail inside it. The outer list counts. */
export const langfuseDownload: EnvelopeReader = (reading) => {
  const { json, sink, depth } = reading;
  const { records } = sink;
  const last = reading.shared(LastList);
  return {
    async read() {
      const isNext = last.document === records.currentDocument && last.to === records.count && last.to > last.from;
      if (isNext && last.isOpen && last.depth === depth - 1) return skipWhole(json);
      const isEmpty = await json.whole(() => {
        const start = json.pos;
        const hasItems = json.peek() === OPEN_LIST && json.openList();
        json.pos = start;
        return !hasItems;
      });
      if (isNext && !isEmpty && last.depth === depth + 1) records.truncate(last.from);
      const from = records.count;
      await reading.readValue();
      Object.assign(last, { depth, document: records.currentDocument, from, to: records.count, isOpen: true });
    },
    end() {
      if (last.depth === depth) last.isOpen = false;
    },
  };
};
