import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Datastore } from "../lib/protocol/replies.ts";
import { FieldOptions } from "./search-box.tsx";
import { go, type State } from "./state.ts";

interface Row {
  id: number;
  operator: string;
  field: string;
  text: string;
}

const blankRow = (id: number): Row => ({ id, operator: "AND", field: "", text: "" });

/** Rows apply from top to bottom, so what came before an operator is bracketed whenever the operator changes. */
function queryOf(rows: Row[]): string {
  const filled = rows.filter((row) => row.text.trim());
  return filled.reduce((query, { operator, field, text }, index) => {
    const clause = `${field ? `${field}:` : ""}(${text.trim()})`;
    if (index === 0) return operator === "NOT" ? `NOT ${clause}` : clause;
    return `${index > 1 && filled[index - 1]?.operator !== operator ? `(${query})` : query} ${operator} ${clause}`;
  }, "");
}

export function Advanced({ datastore, state }: { datastore: Datastore; state: State }): JSX.Element {
  const [rows, setRows] = useState([
    { ...blankRow(0), field: state.field, text: state.query },
    blankRow(1),
    blankRow(2),
  ]);
  const change = (id: number, changes: Partial<Row>): void =>
    setRows(rows.map((row) => (row.id === id ? { ...row, ...changes } : row)));

  return (
    <form
      class="advanced card"
      onSubmit={(event) => {
        event.preventDefault();
        go({ ...state, query: queryOf(rows), field: "", page: 1, advanced: false });
      }}
    >
      <h1 tabIndex={-1}>Advanced search in {datastore.metadata.name}</h1>
      {rows.map(({ id, operator, field, text }) => (
        <div class="row" key={id}>
          {id > 0 && (
            <select
              aria-label={`Operator ${id + 1}`}
              value={operator}
              onChange={(event) => change(id, { operator: event.currentTarget.value })}
            >
              <option>AND</option>
              <option>OR</option>
              <option>NOT</option>
            </select>
          )}
          <select
            class="field"
            aria-label={`Field ${id + 1}`}
            value={field}
            onChange={(event) => change(id, { field: event.currentTarget.value })}
          >
            <FieldOptions datastore={datastore} />
          </select>
          <input
            type="text"
            aria-label={`Terms ${id + 1}`}
            value={text}
            onInput={(event) => change(id, { text: event.currentTarget.value })}
          />
        </div>
      ))}
      <p class="actions">
        <button type="submit" class="primary">
          Run search
        </button>
        <button type="button" onClick={() => setRows([...rows, blankRow(rows.length)])}>
          Add a row
        </button>
      </p>
      <p class="muted">
        Put a phrase in quotes: <code>"silent spring"</code>. A star stands for any letters: <code>wom*n</code>. A minus
        leaves a word out: <code>whales -moby</code>.
      </p>
    </form>
  );
}
