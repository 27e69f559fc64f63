import { type JSX, render } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Datastore, ListReply } from "../lib/protocol/replies.ts";
import { Advanced } from "./advanced.tsx";
import { useApi } from "./api.ts";
import { Bento } from "./bento.tsx";
import { Link } from "./link.tsx";
import { Pending } from "./notices.tsx";
import { RecordPage } from "./record-page.tsx";
import { Results } from "./results.tsx";
import { SearchBox } from "./search-box.tsx";
import { BLANK, hrefOf, movedTo, type State, useUrlState } from "./state.ts";
import { SITE_NAME, useTitle } from "./title.ts";
import "./style.css";

function App({ listUrl }: { listUrl: string }): JSX.Element {
  const state = useUrlState();
  const list = useApi<ListReply>(listUrl);
  const all = list.reply?.response ?? [];
  const datastores = [...all.filter((each) => each.urls), ...all.filter((each) => !each.urls)];
  const datastore = datastores.find((each) => each.uid === state.datastore) ?? datastores[0];
  useTitle(state.record ? undefined : state.query);
  useFocusFollowsView(state);

  return (
    <>
      <a class="skip" href="#content">
        Skip to content
      </a>
      <header>
        <div class="inner">
          <Link to={BLANK} class="brand">
            {SITE_NAME}
          </Link>
          {datastore && (
            <search>
              <SearchBox datastore={datastore} state={state} />
              <Link to={{ ...state, record: "", advanced: true }} class="to-advanced">
                Advanced search
              </Link>
            </search>
          )}
          <nav class="tabs" aria-label="Collections">
            {datastores.map((each) => (
              <Link
                key={each.uid}
                to={{ ...movedTo(state, each.uid), advanced: state.advanced }}
                isCurrent={each === datastore}
              >
                {each.metadata.name}
              </Link>
            ))}
          </nav>
        </div>
      </header>
      <main id="content" class="inner" tabIndex={-1}>
        {datastore ? (
          <View key={datastore.uid} datastore={datastore} state={state} />
        ) : (
          <>
            <h1 class="unseen">{SITE_NAME}</h1>
            <Pending loaded={list} />
          </>
        )}
      </main>
    </>
  );
}

function View(props: { datastore: Datastore; state: State }): JSX.Element {
  if (props.state.advanced) return <Advanced {...props} />;
  if (props.datastore.urls) return <Bento {...props} />;
  return props.state.record ? <RecordPage {...props} /> : <Results {...props} />;
}

/** A new view or page starts at the top, with the keyboard on its heading. So does one whose control has gone. */
function useFocusFollowsView(state: State): void {
  const view = [state.record, state.page, state.advanced].join();
  const last = useRef({ view, href: hrefOf(state) });
  useEffect(() => {
    const isNewView = last.current.view !== view;
    const lostFocus = last.current.href !== hrefOf(state) && document.activeElement === document.body;
    last.current = { view, href: hrefOf(state) };
    if (isNewView || lostFocus) {
      document.querySelector<HTMLElement>("main h1")?.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
  });
}

const root = document.getElementById("app");
if (root?.dataset.api) render(<App listUrl={root.dataset.api} />, root);
