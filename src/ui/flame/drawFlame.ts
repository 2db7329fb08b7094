import { token } from '../theme';
import { NO_FRAME, type FlameAxis, type FrameRows } from './frames';

export const ROW_PX = 20;

/** Frames have mid tones in both themes, so what is drawn on them is always dark. */
const INK = '#10141a';
const FAILED_INK = '#d1202c';
const MIN_LABEL_PX = 24;
const PADDING_PX = 4;
const MAX_LABEL_CHARACTERS = 300;

export interface FrameLabel {
  text: string;
  /** Put before the text only where all of it fits. */
  prefix?: string;
  /** Such as a duration. It stays whole while the text is cut. */
  suffix?: string;
}

export interface FrameLook {
  labelOf: (frame: number) => FrameLabel;
  colorOf: (frame: number) => string;
  isDimmed?: (frame: number) => boolean;
  /** Frames of one kind are outlined together when the pointer or the keyboard is on one of them. */
  kindOf?: (frame: number) => number;
}

interface FlamePicture extends FrameLook {
  rows: FrameRows;
  /** Drawn over the rest, so that they show even where many frames share a pixel. */
  highlighted: FrameRows | null;
  failed: FrameRows | null;
  axis: FlameAxis;
  widthPx: number;
  firstRow: number;
  lastRow: number;
  selected: number;
  pointed: number;
}

function fitLabel(context: CanvasRenderingContext2D, label: FrameLabel, roomPx: number): string {
  const measure = (text: string): number => context.measureText(text).width;
  const text = label.text.slice(-MAX_LABEL_CHARACTERS);
  const suffix = label.suffix ? `  ${label.suffix}` : '';
  const prefixed = (label.prefix ?? '').slice(0, MAX_LABEL_CHARACTERS) + text + suffix;
  const whole = [prefixed, text + suffix].find((candidate) => measure(candidate) <= roomPx);
  if (whole !== undefined) return whole;
  const kept = measure(suffix) < roomPx / 3 ? suffix : '';
  if (measure(text + kept) <= roomPx) return text + kept;
  // Names tend to differ at their ends, so where there is room it is the middle that goes.
  const cut = (length: number): string => {
    const atEnd = length < 8 ? 0 : Math.floor(length * 0.6);
    return `${text.slice(0, length - atEnd)}…${text.slice(text.length - atEnd)}${kept}`;
  };
  let length = Math.min(text.length, Math.ceil((text.length * (roomPx - measure(kept))) / measure(text)));
  while (length > 0 && measure(cut(length)) > roomPx) length--;
  return length > 1 ? cut(length) : '';
}

/** The work follows the pixels on screen, not the number of frames. */
export function drawFlame(canvas: HTMLCanvasElement, picture: FlamePicture): void {
  const { rows, highlighted, failed, axis, widthPx, firstRow, lastRow, selected, pointed, kindOf } = picture;
  const { start, width, depth, parent } = rows.frames;
  canvas.width = Math.round(widthPx * devicePixelRatio);
  canvas.height = Math.round((lastRow - firstRow) * ROW_PX * devicePixelRatio);
  const context = canvas.getContext('2d')!;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `11px ${token('--font')}`;
  context.textBaseline = 'middle';
  const [background, text, muted] = ['--bg', '--text', '--text-muted'].map(token);
  const topOf = (row: number): number => (row - firstRow) * ROW_PX;
  const rowsToParent = (frame: number): number =>
    parent && depth[parent[frame]] >= 0 ? depth[frame] - depth[parent[frame]] : 0;
  const fill = (color: string, alpha: number, ...box: [number, number, number, number]): void => {
    context.fillStyle = color;
    context.globalAlpha = alpha;
    context.fillRect(...box);
    context.globalAlpha = 1;
  };
  const eachOnScreen = (
    some: FrameRows | null,
    visit: (frame: number, x: number, y: number, sizePx: number) => void,
  ): void => {
    for (let row = firstRow; some && row < lastRow; row++) {
      some.eachVisible(row, axis, widthPx, (frame, left, right) => {
        visit(frame, left, topOf(row), right - left > 3 ? right - left - 1 : right - left);
      });
    }
  };

  function paint(frame: number, x: number, y: number, sizePx: number, dimmed: boolean): void {
    // A frame that stands apart from the one above it is not that one's child.
    const gapPx = rowsToParent(frame) > 1 ? 4 : 0;
    const box = [x, y + gapPx, sizePx, ROW_PX - 1 - gapPx] as const;
    if (dimmed) fill(background, 1, ...box);
    fill(picture.colorOf(frame), dimmed ? 0.25 : 1, ...box);
    if (sizePx < MIN_LABEL_PX) return;
    context.fillStyle = dimmed ? muted : INK;
    context.fillText(
      fitLabel(context, picture.labelOf(frame), sizePx - 2 * PADDING_PX),
      x + PADDING_PX,
      y + 10 + gapPx / 2,
    );
  }

  function outline(color: string, thickness: number, x: number, y: number, sizePx: number): void {
    context.strokeStyle = color;
    context.lineWidth = thickness;
    context.strokeRect(x + thickness / 2, y + thickness / 2, Math.max(1, sizePx - thickness), ROW_PX - 1 - thickness);
  }

  function outlineFrame(frame: number, color: string, thickness: number): void {
    if (frame === NO_FRAME || depth[frame] < firstRow || depth[frame] >= lastRow) return;
    const [left, right] = [start[frame], start[frame] + width[frame]].map((value) => axis.fractionOf(value) * widthPx);
    if (right < 0 || left > widthPx) return;
    const x = Math.max(0, Math.min(widthPx - 4, Math.round(left)));
    const toParentPx = Math.max(0, rowsToParent(frame) - 1) * ROW_PX;
    fill(color, 1, x, topOf(depth[frame]) - toParentPx, 1, toParentPx);
    outline(color, thickness, x, topOf(depth[frame]), Math.max(4, Math.round(Math.min(widthPx, right)) - x - 1));
  }

  eachOnScreen(rows, (frame, ...box) => paint(frame, ...box, Boolean(highlighted ?? picture.isDimmed?.(frame))));
  eachOnScreen(highlighted, (frame, x, y, sizePx) => paint(frame, x, y, Math.max(3, sizePx), false));
  eachOnScreen(failed, (_, x, y, sizePx) => fill(FAILED_INK, 1, x, y + ROW_PX - 4, Math.max(2, sizePx), 3));
  if (kindOf && pointed !== NO_FRAME) {
    const kind = kindOf(pointed);
    eachOnScreen(rows, (frame, ...box) => kindOf(frame) === kind && outline(text, 1, ...box));
  }
  outlineFrame(selected, text, 3);
  outlineFrame(pointed, text, 2);
}
