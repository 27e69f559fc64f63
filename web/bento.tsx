import type { JSX } from "preact";
import type { Datastore, QueryReply } from "../lib/protocol/replies.ts";
import { useApi } from "./api.ts";
import { RecordSummary } from "./details.tsx";
import { Link } from "./link.tsx";
import { Pending, ReplyNotices } from "./notices.tsx";
import { movedTo, rawQueryOf, type State } from "./state.ts";
import { number, results } from "./text.tsx";

/** A multisearch: the first few records of each member, side by side. */
export function Bento({ datastore, state }: { datastore: Datastore; state: State }): JSX.Element {
  const loaded = useApi<QueryReply>(datastore.url, {
    raw_query: rawQueryOf(state),
    count: 0,
    settings: { highlight: true, facets: false },
  });
  const reply = loaded.errors ? undefined : loaded.reply;
  const members = reply?.members ?? [];
  const heading = reply?.new_request.raw_query ? results(reply.total_available) : datastore.metadata.short_desc;

  return (
    <div aria-busy={loaded.isLoading}>
      <h1 class="count" tabIndex={-1} aria-live="polite">
        {heading}
      </h1>
      {reply ? <ReplyNotices reply={reply} state={state} /> : <Pending loaded={loaded} />}
      <div class="bento">
        {[
          ...members.filter((member) => member.total_available > 0),
          ...members.filter((member) => member.total_available === 0),
        ].map(({ datastore: { uid, metadata }, response, total_available: total }) => (
          <section key={uid} class="card" aria-labelledby={`box-${uid}`}>
            <h2 id={`box-${uid}`}>{metadata.name}</h2>
            {total === 0 && <p class="muted">No results here.</p>}
            <ol>
              {response.map((record) => (
                <RecordSummary key={record.uid} record={record} view="preview" from={movedTo(state, uid)} />
              ))}
            </ol>
            {total > 0 && (
              <Link to={movedTo(state, uid)} class="see-all">
                See all {number(total)} in {metadata.name} <span aria-hidden="true">→</span>
              </Link>
            )}
          </section>
        ))}
      </div>
    </div>
  );
}
