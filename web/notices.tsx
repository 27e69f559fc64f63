import type { JSX } from "preact";
import type { Message, QueryReply } from "../lib/protocol/replies.ts";
import type { Loaded } from "./api.ts";
import { Link } from "./link.tsx";
import type { State } from "./state.ts";
import { results, textOf } from "./text.tsx";

export function Messages({ messages }: { messages: Message[] }): JSX.Element {
  return (
    <>
      {messages.map(({ class: kind, summary, details }) => {
        const more = textOf(details).replace(summary, "").trim();
        return (
          <p key={details} class={`notice ${kind}`} role={kind === "error" ? "alert" : undefined}>
            <strong>{summary}</strong> {more}
          </p>
        );
      })}
    </>
  );
}

/** A reply's messages, with its spelling suggestion as a link in place of the message about it. */
export function ReplyNotices({ reply, state }: { reply: QueryReply; state: State }): JSX.Element {
  const [suggestion] = reply.suggestions ?? [];
  return (
    <>
      {suggestion && (
        <p class="suggestion">
          Did you mean <Link to={{ ...state, query: suggestion.raw_query, field: "", page: 1 }}>{suggestion.text}</Link>
          ? <span class="muted">{results(suggestion.total_available)}</span>
        </p>
      )}
      <Messages messages={reply.messages.filter(({ code }) => code !== "did_you_mean")} />
    </>
  );
}

/** What to show until there is a reply: that it is on its way, or why it is not. */
export function Pending({ loaded }: { loaded: Loaded<unknown> }): JSX.Element {
  if (!loaded.errors) {
    return (
      <p class="loading" role="status">
        Loading…
      </p>
    );
  }
  return (
    <div>
      <Messages messages={loaded.errors} />
      <button type="button" onClick={loaded.retry}>
        Try again
      </button>
    </div>
  );
}
