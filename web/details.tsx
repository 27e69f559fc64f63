import { Fragment, type JSX } from "preact";
import type { MetadataEntry, MetadataItem, SearchRecord } from "../lib/protocol/replies.ts";
import { Link } from "./link.tsx";
import { BLANK, type State } from "./state.ts";
import { Marked, Name } from "./text.tsx";

const SAFE_LINK = /^(?:https?|ftp|mailto):/i;

function Item({ item, datastore }: { item: MetadataItem; datastore: string }): JSX.Element {
  const text = <bdi>{item.html ? <Marked html={item.html} /> : item.text}</bdi>;
  if (item.href && SAFE_LINK.test(item.href)) return <a href={item.href}>{text}</a>;
  if (!item.search) return text;
  const { type, scope, value } = item.search;
  return (
    <Link
      to={{
        ...BLANK,
        datastore,
        ...(type === "fielded" ? { field: scope, query: value } : { facets: { [scope]: [value] } }),
      }}
    >
      {text}
    </Link>
  );
}

interface Props {
  entries: MetadataEntry[];
  datastore: string;
}

export function Details({ entries, datastore }: Props): JSX.Element {
  return (
    <dl class="details">
      {entries.map(({ uid, term, termPlural, description }) => (
        <div key={uid}>
          <dt>{description.length > 1 ? termPlural : term}</dt>
          {description.map((item, index) => (
            <dd key={index}>
              <Item item={item} datastore={datastore} />
            </dd>
          ))}
        </div>
      ))}
    </dl>
  );
}

const MAX_IN_BYLINE = 3;

/** The same details on one line, with their names for screen readers only. */
function Byline({ entries, datastore }: Props): JSX.Element {
  return (
    <p class="byline">
      {entries.map(({ uid, term, description }) => (
        <span key={uid}>
          <span class="unseen">{term}: </span>
          {description.slice(0, MAX_IN_BYLINE).map((item, index) => (
            <Fragment key={index}>
              {index > 0 && "; "}
              <Item item={item} datastore={datastore} />
            </Fragment>
          ))}
          {description.length > MAX_IN_BYLINE && " and others"}
        </span>
      ))}
    </p>
  );
}

export function Badges({ record }: { record: SearchRecord }): JSX.Element {
  const texts = record.header.full.flatMap((entry) => entry.description.map((item) => item.text));
  return (
    <p class="badges">
      {texts.map((text) => (
        <span key={text}>{text}</span>
      ))}
    </p>
  );
}

const SNIPPET_LEAD = 60;

/** The first match in a field that the result does not otherwise show, so that it is clear why it is there. */
function snippetOf({ metadata }: SearchRecord, shown: MetadataEntry[]): { term: string; html: string } | undefined {
  const others = metadata.full.filter((entry) => !shown.some((each) => each.uid === entry.uid));
  const [found] = others.flatMap(({ term, description }) =>
    description.flatMap(({ html }) => (html ? [{ term, html }] : [])),
  );
  if (!found) return undefined;
  const cut = found.html.lastIndexOf(" ", found.html.indexOf("<mark>") - SNIPPET_LEAD);
  return cut > 0 ? { ...found, html: `…${found.html.slice(cut)}` } : found;
}

export function RecordSummary({
  record,
  view,
  from,
}: {
  record: SearchRecord;
  view: "preview" | "medium";
  from: State;
}): JSX.Element {
  const entries = record.metadata[view].filter(
    (entry) => view === "preview" || !record.header.full.some((each) => each.uid === entry.uid),
  );
  const snippet = view === "medium" && !record.names[0]?.includes("<mark>") ? snippetOf(record, entries) : undefined;
  const Heading = view === "medium" ? "h2" : "h3";
  return (
    <li class="result">
      <Heading class="title">
        <Link to={{ ...from, record: record.uid }}>
          <Name record={record} />
        </Link>
      </Heading>
      {record.names.length > 1 && (
        <p class="other-name">
          <Name record={record} index={1} />
        </p>
      )}
      <Byline entries={entries} datastore={record.datastore} />
      {snippet && (
        <p class="snippet">
          <span class="muted">{snippet.term}:</span> <Marked html={snippet.html} />
        </p>
      )}
      {view === "medium" && <Badges record={record} />}
    </li>
  );
}
