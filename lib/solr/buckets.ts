import type { FacetCounts } from "../protocol/datastores.ts";
import type { SolrBucket } from "./reply.ts";

const WIDTHS = [1, 5, 10, 25, 50, 100, 500, 1000, 10_000];

/** Groups the counts of single years into the narrowest round spans that give at most `limit` values. */
export function bucketYears(buckets: SolrBucket[], limit: number): Omit<FacetCounts, "hasMore"> {
  const years = buckets
    .map(({ val, count }) => ({ year: Number(val), count }))
    .filter(({ year }) => Number.isInteger(year))
    .sort((a, b) => a.year - b.year);

  let values: FacetCounts["values"] = [];
  for (const width of WIDTHS) {
    values = [];
    let end = Number.NEGATIVE_INFINITY;
    for (const { year, count } of years) {
      const last = values.at(-1);
      if (last && year <= end) {
        last.count += count;
        continue;
      }
      if (values.length === limit && width !== WIDTHS.at(-1)) break;
      const start = Math.floor(year / width) * width;
      end = start + width - 1;
      values.push({ value: width === 1 ? `${year}` : `${start} to ${end}`, count });
    }
    if (end >= (years.at(-1)?.year ?? end)) break;
  }
  return { values, min: years[0]?.year, max: years.at(-1)?.year };
}
