import type { FacetCounts } from "../protocol/datastores.ts";
import type { SolrBucket } from "./reply.ts";

const WIDTHS = [
  1,
  5,
  10,
  25,
  50,
  100,
  500,
  1000,
  ...Array.from({ length: 12 }, (_, power) => [5e3, 1e4].map((width) => width * 10 ** power)).flat(),
];
const MAX_DECIMALS = 9;

const decimalsOf = (number: number): number =>
  Number.isInteger(number) ? 0 : (number.toFixed(MAX_DECIMALS).replace(/0+$/, "").split(".")[1]?.length ?? 0);

/** Groups the counts of single numbers into the narrowest round spans that give at most `limit` values. */
export function bucketNumbers(buckets: SolrBucket[], limit: number): Omit<FacetCounts, "hasMore"> {
  const numbers = buckets
    .map(({ val, count }) => ({ number: Number(val), count }))
    .filter(({ number }) => Number.isFinite(number))
    .sort((a, b) => a.number - b.number);
  // Spans are worked out in the smallest unit that occurs, so that 4.1 to 4.19 leaves no gap before 4.2.
  const decimals = numbers.reduce((most, { number }) => Math.max(most, decimalsOf(number)), 0);
  const units = numbers.map(({ number, count }) => ({ unit: Math.round(number * 10 ** decimals), count }));
  const shown = (unit: number): string => (unit / 10 ** decimals).toFixed(decimals);

  let values: FacetCounts["values"] = [];
  for (const width of WIDTHS) {
    values = [];
    let end = Number.NEGATIVE_INFINITY;
    for (const { unit, count } of units) {
      const last = values.at(-1);
      if (last && unit <= end) {
        last.count += count;
        continue;
      }
      if (values.length === limit && width !== WIDTHS.at(-1)) break;
      const start = Math.floor(unit / width) * width;
      end = start + width - 1;
      values.push({ value: width === 1 ? shown(unit) : `${shown(start)} to ${shown(end)}`, count });
    }
    if (end >= (units.at(-1)?.unit ?? end)) break;
  }
  return { values, min: numbers[0]?.number, max: numbers.at(-1)?.number };
}
