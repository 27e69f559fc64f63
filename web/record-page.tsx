import type { JSX } from "preact";
import type { Datastore, RecordReply } from "../lib/protocol/replies.ts";
import { risUrl, useApi } from "./api.ts";
import { Badges, Details } from "./details.tsx";
import { Link } from "./link.tsx";
import { Pending } from "./notices.tsx";
import type { State } from "./state.ts";
import { Name } from "./text.tsx";
import { useTitle } from "./title.ts";

export function RecordPage({ datastore, state }: { datastore: Datastore; state: State }): JSX.Element {
  const loaded = useApi<RecordReply>(`${datastore.url}/record/-?${new URLSearchParams({ id: state.record })}`);
  const record = loaded.isLoading ? undefined : loaded.reply?.response;
  useTitle(record?.names[0] ?? "Record");

  return (
    <article class="record">
      <p>
        <Link to={{ ...state, record: "" }}>
          <span aria-hidden="true">←</span> Results in {datastore.metadata.name}
        </Link>
      </p>
      <div class="card">
        {record && <Badges record={record} />}
        <h1 tabIndex={-1}>{record ? <Name record={record} /> : "Record"}</h1>
        {record ? (
          <>
            <Details entries={record.metadata.full} datastore={datastore.uid} />
            <p class="actions">
              <a class="button" href={risUrl(datastore.url, [record.uid])}>
                Download citation (RIS)
              </a>
            </p>
          </>
        ) : (
          <Pending loaded={loaded} />
        )}
      </div>
    </article>
  );
}
