import type { JSX } from "preact";
import type { Datastore, QueryReply } from "../lib/protocol/replies.ts";
import { risUrl, useApi } from "./api.ts";
import { RecordSummary } from "./details.tsx";
import { Facets } from "./facets.tsx";
import { Link } from "./link.tsx";
import { Pending, ReplyNotices } from "./notices.tsx";
import { selectedIn, toggled } from "./selection.ts";
import { go, rawQueryOf, type State } from "./state.ts";
import { number, results } from "./text.tsx";

const PAGE_SIZE = 10;

interface Props {
  datastore: Datastore;
  state: State;
}

export function Results({ datastore, state }: Props): JSX.Element {
  const loaded = useApi<QueryReply>(datastore.url, {
    raw_query: rawQueryOf(state),
    start: (state.page - 1) * PAGE_SIZE,
    count: PAGE_SIZE,
    facets: state.facets,
    sort: state.sort || undefined,
    settings: { highlight: true },
  });
  const reply = loaded.errors ? undefined : loaded.reply;
  const records = reply?.response ?? [];

  return (
    <div class="results" aria-busy={loaded.isLoading}>
      <div class="toolbar">
        <h1 class="count" tabIndex={-1} aria-live="polite">
          {reply ? `${results(reply.total_available)} in ${datastore.metadata.name}` : datastore.metadata.name}
        </h1>
        {records.length > 0 && (
          <a
            href={risUrl(
              datastore.url,
              records.map((record) => record.uid),
            )}
          >
            Download this page (RIS)
          </a>
        )}
        <label>
          Sort{" "}
          <select
            value={state.sort || datastore.default_sort}
            onChange={(event) => go({ ...state, sort: event.currentTarget.value, page: 1 })}
          >
            {datastore.sorts.map(({ uid, metadata }) => (
              <option key={uid} value={uid}>
                {metadata.name}
              </option>
            ))}
          </select>
        </label>
      </div>
      {reply && <Facets facets={reply.datastore.facets} query={reply.new_request} state={state} />}
      <div class="list">
        <Chips datastore={datastore} state={state} />
        {reply ? <ReplyNotices reply={reply} state={state} /> : <Pending loaded={loaded} />}
        {reply && records.length === 0 && <Empty state={state} total={reply.total_available} />}
        {records.length > 0 && (
          <ol class="card">
            {records.map((record) => (
              <RecordSummary key={record.uid} record={record} view="medium" from={state} />
            ))}
          </ol>
        )}
        {reply && records.length > 0 && <Pager state={state} pages={Math.ceil(reply.total_available / PAGE_SIZE)} />}
      </div>
    </div>
  );
}

function Chips({ datastore, state }: Props): JSX.Element | null {
  const chips = datastore.facets.flatMap((facet) =>
    (facet.fixed ? [] : selectedIn(facet, state))
      .filter((value) => facet.type !== "checkbox" || value === "true")
      .map((value) => ({
        text: facet.type === "checkbox" ? facet.metadata.name : `${facet.metadata.name}: ${value}`,
        to: toggled(facet, state, value),
      })),
  );
  if (chips.length === 0) return null;
  return (
    <p class="chips">
      {chips.map(({ text, to }) => (
        <Link key={text} to={to} class="chip" label={`Remove filter ${text}`}>
          {text} <span aria-hidden="true">×</span>
        </Link>
      ))}
      {chips.length > 1 && <Link to={{ ...state, facets: {}, page: 1 }}>Clear all</Link>}
    </p>
  );
}

function Empty({ state, total }: { state: State; total: number }): JSX.Element {
  const isFiltered = Object.keys(state.facets).length > 0;
  return (
    <div class="card empty">
      <h2>{total > 0 ? "This page is past the end" : "Nothing was found"}</h2>
      {total > 0 ? (
        <Link to={{ ...state, page: 1 }}>Go to the first page</Link>
      ) : (
        <p>
          Check the spelling, try fewer words, or{" "}
          {isFiltered ? <Link to={{ ...state, facets: {} }}>search without the filters</Link> : "look in another tab"}.
        </p>
      )}
    </div>
  );
}

function Pager({ state, pages }: { state: State; pages: number }): JSX.Element | null {
  if (pages < 2) return null;
  const { page } = state;
  const first = Math.max(1, Math.min(page - 2, pages - 4));
  const near = Array.from({ length: Math.min(5, pages) }, (_, index) => first + index);
  return (
    <nav class="pager" aria-label="Pages">
      {page > 1 && <Link to={{ ...state, page: page - 1 }}>Previous</Link>}
      {near.map((each) => (
        <Link key={each} to={{ ...state, page: each }} label={`Page ${each}`} isCurrent={each === page}>
          {number(each)}
        </Link>
      ))}
      {page < pages && <Link to={{ ...state, page: page + 1 }}>Next</Link>}
    </nav>
  );
}
