import type { JSX } from "preact";
import type { Facet } from "../lib/protocol/replies.ts";
import { selectedIn, withSelection } from "./selection.ts";
import { go, type State } from "./state.ts";
import { results } from "./text.tsx";

const HEIGHT = 56;
const MAX_BARS = 160;

function endsOf(value = ""): [from: string, to: string] {
  const [first = "", last = first] = value.match(/-?\d+/g) ?? [];
  return value.startsWith("before") ? ["", first] : value.startsWith("after") ? [first, ""] : [first, last];
}

/** A histogram, and a range to type. The bars are a shortcut for a pointer; the form does the same by keyboard. */
export function YearFacet({ facet, state }: { facet: Facet; state: State }): JSX.Element {
  const [selected] = selectedIn(facet, state);
  const [from, to] = endsOf(selected);
  const choose = (value: string): void => go(withSelection(facet, state, value ? [value] : []));

  const spans = facet.values
    .map((value) => ({ ...value, ends: endsOf(value.value).map(Number) as [number, number] }))
    .sort((a, b) => a.ends[0] - b.ends[0]);
  const [start = 0, end = 0] = spans[0]?.ends ?? [];
  const slotOf = (year: number): number => (year - start) / (end - start + 1);
  // Empty spans leave gaps, unless a far outlier would squeeze the bars to nothing.
  const isToScale = slotOf(spans.at(-1)?.ends[0] ?? 0) < MAX_BARS;
  const bars = spans.map((span, index) => ({ ...span, slot: isToScale ? slotOf(span.ends[0]) : index }));
  const tallest = Math.max(...bars.map((bar) => bar.count));

  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    const [first, last] = [form.get("from"), form.get("to")];
    choose(first && last ? `${first} to ${last}` : first ? `after ${first}` : last ? `before ${last}` : "");
  };

  return (
    <>
      <svg
        class="histogram"
        viewBox={`0 0 ${(bars.at(-1)?.slot ?? 0) + 1} ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
      >
        <title>{bars.map((bar) => `${bar.name}: ${bar.count}`).join(", ") || "No years"}</title>
        {bars.map(({ value, name, count, slot }) => {
          const height = Math.max(2, (count / tallest) * HEIGHT);
          return (
            // biome-ignore lint/a11y/noStaticElementInteractions: the form below is the accessible way to do the same
            <g key={value} onClick={() => choose(value)}>
              <title>{`${name}: ${results(count)}`}</title>
              <rect class="column" x={slot} y={0} width={1} height={HEIGHT} />
              <rect x={slot + 0.06} y={HEIGHT - height} width={0.88} height={height} />
            </g>
          );
        })}
      </svg>
      <form class="range" key={selected} onSubmit={submit}>
        <input
          type="number"
          name="from"
          aria-label={`${facet.metadata.name} from`}
          placeholder={`${facet.min ?? ""}`}
          defaultValue={from}
        />
        <span aria-hidden="true">–</span>
        <input
          type="number"
          name="to"
          aria-label={`${facet.metadata.name} to`}
          placeholder={`${facet.max ?? ""}`}
          defaultValue={to}
        />
        <button type="submit">Apply</button>
      </form>
    </>
  );
}
