/** Numbers as the page shows them. A fixed count of decimals keeps a changing number still. */

export const NONE = '–';

const formats = new Map<number, Intl.NumberFormat>();

export function fixed(value: number | null | undefined, decimals = 0): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return NONE;
  const format =
    formats.get(decimals) ??
    new Intl.NumberFormat('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  formats.set(decimals, format);
  return format
    .format(value)
    .replace(/^-(?=[0.]*$)/, '')
    .replace('-', '−');
}

export function signed(value: number | null | undefined, decimals: number): string {
  const text = fixed(value, decimals);
  return /^[\d,.]*[1-9]/.test(text) ? `+${text}` : text;
}

/** Enough decimals to tell steps of this size apart. */
export const decimalsFor = (step: number): number => Math.min(8, Math.max(0, Math.ceil(-Math.log10(step) - 1e-9)));

/** The time since power-up, as `1:02:03` or `1:02:03.456`. */
export function clock(seconds: number, withMilliseconds = false): string {
  const milliseconds = Math.round(seconds * 1000);
  const whole = Math.floor(milliseconds / 1000);
  const pad = (value: number, width = 2): string => String(value).padStart(width, '0');
  const text = `${Math.floor(whole / 3600)}:${pad(Math.floor(whole / 60) % 60)}:${pad(whole % 60)}`;
  return withMilliseconds ? `${text}.${pad(milliseconds % 1000, 3)}` : text;
}

/** `atRatio` and `signal-loss` as words. */
export const words = (name: string): string => name.replace(/[A-Z]/g, ' $&').replaceAll('-', ' ').toLowerCase();

export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
