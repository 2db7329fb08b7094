import { MILLISECOND, SECOND, type Nanoseconds } from '../../../trace/time';
import { formatCount } from '../../../trace/wording';

/** Writes any of `times` with every digit, and all with one unit and the same decimals, so that a column lines up. */
export function offsetFormat(times: Float64Array): (time: Nanoseconds) => string {
  const [unit, suffix] = times.some((time) => Math.abs(time) >= 10 * SECOND) ? [SECOND, 's'] : [MILLISECOND, 'ms'];
  const digits = String(unit).length - 1;
  const decimals = times.some((time) => time % 1000 !== 0) ? digits : digits - 3;
  return (time) => {
    const size = Math.abs(Math.round(time));
    const fraction = String(size % unit).padStart(digits, '0');
    return `${time < 0 ? '-' : ''}${formatCount((size - (size % unit)) / unit)}.${fraction.slice(0, decimals)}${suffix}`;
  };
}
