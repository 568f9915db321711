/** Numbers and tables for the terminal. */

export function count(value: number): string {
  return value.toLocaleString('en-US');
}

/** At most `decimals` decimals, and no trailing zeros. */
export function decimal(value: number, decimals = 4): string {
  return String(Number(value.toFixed(decimals)) + 0);
}

export function signed(value: number, decimals = 4): string {
  const text = decimal(value, decimals);
  return Number(text) > 0 ? `+${text}` : text;
}

export function duration(seconds: number): string {
  if (seconds < 600) return `${decimal(seconds, 3)} s`;
  const minutes = Math.floor(seconds / 60);
  const parts: [number, string][] = [
    [Math.floor(minutes / 60), 'h'],
    [minutes % 60, 'min'],
    [Math.floor(seconds % 60), 's'],
  ];
  return parts
    .filter(([amount]) => amount > 0)
    .map(([amount, unit]) => `${amount} ${unit}`)
    .join(' ');
}

export function plural(amount: number, noun: string): string {
  return `${count(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Left-aligned columns, indented by two. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [i, cell] of row.slice(0, -1).entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  return rows.map((row) => `  ${row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join('  ')}`.trimEnd());
}
