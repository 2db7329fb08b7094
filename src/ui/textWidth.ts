import { token } from './theme';

let ruler: CanvasRenderingContext2D | undefined;
let family: string | undefined;

/** The width of a text at 12px, the size of rows and headings, in this system's font. */
export function textWidthPx(text: string, weight: number): number {
  ruler ??= document.createElement('canvas').getContext('2d')!;
  family ??= token('--font');
  ruler.font = `${weight} 12px ${family}`;
  return Math.ceil(ruler.measureText(text).width);
}
