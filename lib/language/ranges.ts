/** Both ends are included; a missing end is open. */
export interface Range {
  from?: number;
  to?: number;
}

const NUMBER = "-?\\d{1,9}";
const BRACKETED = `([\\[{])\\s*(${NUMBER}|\\*)\\s+TO\\s+(${NUMBER}|\\*)\\s*([\\]}])`;
const SPAN = `(${NUMBER})(?:\\s+to\\s+|-|\\.\\.)(${NUMBER})`;
const SINGLE = `(?:(before|after)\\s+)?(${NUMBER})`;

/** `1950`, `1950 to 1960`, `1950-1960`, `before 1950`, `after 1950` or `[1950 TO *]`. */
export const RANGE_PATTERN = `(?:${BRACKETED}|${SPAN}|${SINGLE})`;
const WHOLE_RANGE = new RegExp(`^${RANGE_PATTERN}$`, "i");

export function parseRange(text: string): Range | undefined {
  const match = WHOLE_RANGE.exec(text.trim());
  if (!match) return undefined;
  const [, open, low, high, close, first, last, direction, single] = match;
  if (open) {
    const range = ordered(low === "*" ? undefined : Number(low), high === "*" ? undefined : Number(high));
    if (open === "{" && range.from !== undefined) range.from += 1;
    if (close === "}" && range.to !== undefined) range.to -= 1;
    return range;
  }
  if (first) return ordered(Number(first), Number(last));
  const number = Number(single);
  if (!direction) return { from: number, to: number };
  return direction.toLowerCase() === "before" ? { to: number } : { from: number };
}

const ordered = (from?: number, to?: number): Range =>
  from !== undefined && to !== undefined && from > to ? { from: to, to: from } : { from, to };
