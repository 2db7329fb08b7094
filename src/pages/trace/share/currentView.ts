import type { SharedView } from '../../../sharing/share';
import { withoutEmpty } from '../../../store/paramValues';
import { store } from '../../../store/store';
import { currentParams } from '../../../store/urlParams';

export function currentView(): SharedView {
  const { collapse, unfolded, inlineDetails } = store.getState().traceView;
  return { params: withoutEmpty(currentParams()), rows: { collapse, unfolded, inlineDetails } };
}
