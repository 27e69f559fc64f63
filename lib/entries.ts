/** The entries of parsed JSON that ought to be an object; none if it is not. */
export const entriesOf = (value: unknown): [string, unknown][] =>
  typeof value === "object" && value !== null ? Object.entries(value) : [];
