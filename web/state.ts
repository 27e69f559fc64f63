/** Everything that the page shows follows from its URL, so links can be shared and Back works. */
import { useEffect, useState } from "preact/hooks";

export interface State {
  /** A datastore's uid; empty for the default. */
  datastore: string;
  query: string;
  /** A search field's uid; empty for the default. */
  field: string;
  facets: Record<string, string[]>;
  sort: string;
  page: number;
  record: string;
  advanced: boolean;
}

export const BLANK: State = {
  datastore: "",
  query: "",
  field: "",
  facets: {},
  sort: "",
  page: 1,
  record: "",
  advanced: false,
};

const FACET = "f.";

function stateOf(search: string): State {
  const params = new URLSearchParams(search);
  const text = (name: string): string => params.get(name) ?? "";
  const facetKeys = [...params.keys()].filter((key) => key.startsWith(FACET));
  return {
    datastore: text("in"),
    query: text("q"),
    field: text("field"),
    facets: Object.fromEntries(facetKeys.map((key) => [key.slice(FACET.length), params.getAll(key).filter(Boolean)])),
    sort: text("sort"),
    page: Math.max(1, Number.parseInt(text("page"), 10) || 1),
    record: text("record"),
    advanced: params.has("advanced"),
  };
}

export function hrefOf({ datastore, query, field, facets, sort, page, record, advanced }: State): string {
  const plain = {
    in: datastore,
    q: query,
    field,
    sort,
    page: page > 1 ? String(page) : "",
    record,
    advanced: advanced ? "1" : "",
  };
  const params = new URLSearchParams(Object.entries(plain).filter(([, value]) => value));
  for (const [uid, values] of Object.entries(facets)) {
    // An empty value says that the facet's default is switched off.
    for (const value of values.length > 0 ? values : [""]) params.append(FACET + uid, value);
  }
  return `${location.pathname}${params.toString() ? `?${params}` : ""}`;
}

export function go(state: State): void {
  if (hrefOf(state) !== location.pathname + location.search) history.pushState(null, "", hrefOf(state));
  dispatchEvent(new PopStateEvent("popstate"));
}

export function useUrlState(): State {
  const [search, setSearch] = useState(location.search);
  useEffect(() => {
    const update = (): void => setSearch(location.search);
    addEventListener("popstate", update);
    return () => removeEventListener("popstate", update);
  }, []);
  return stateOf(search);
}

export const rawQueryOf = ({ query, field }: State): string => (field && query.trim() ? `${field}:(${query})` : query);

/** The same search in another datastore, whose filters and sorts are its own. */
export const movedTo = (state: State, datastore: string): State => ({
  ...BLANK,
  datastore,
  query: state.query,
  field: state.field,
});

/** `undefined` leaves the facet to its default. */
export function withFacet(state: State, uid: string, values: string[] | undefined): State {
  const others = Object.entries(state.facets).filter(([key]) => key !== uid);
  return { ...state, page: 1, facets: Object.fromEntries(values ? [...others, [uid, values]] : others) };
}
