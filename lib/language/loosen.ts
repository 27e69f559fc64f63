import { characterPairs, isUnspaced } from "../text/words.ts";
import { termsOf } from "./terms.ts";
import { type QueryNode, required, sequence, words } from "./tree.ts";

export interface Loosened {
  tree: QueryNode;
  /** The original without its exclusions. If that matches, the words were not the trouble. */
  wanted: QueryNode;
  excludes: boolean;
}

/** The units of a loose search: words, and pairs of characters in scripts that have no spaces. */
export const looseUnits = (plainWords: string[]): string[] =>
  plainWords.flatMap((word) => (isUnspaced(word) ? characterPairs(word) : [word]));

/**
 * The same query with its plain words made optional, or nothing if it has none to spare.
 * Phrases, fields, operators, wildcards and identifiers stay binding.
 */
export function loosen(tree: QueryNode): Loosened | undefined {
  const clauses = tree.type === "sequence" ? tree.children : [tree];
  const text = clauses.flatMap((clause) => (clause.type === "words" ? [clause.text] : [])).join(" . ");
  const terms = termsOf(text);
  const plainWords = terms.filter((term) => term.type === "word").map((term) => term.text);
  const binding = [
    ...clauses.filter((clause) => clause.type !== "words"),
    ...terms.filter((term) => term.type !== "word").map((term) => required(words(term.text))),
  ];

  const optional = binding.some(isAnchor);
  if (new Set(looseUnits(plainWords)).size < (optional ? 1 : 2)) return undefined;
  return {
    tree: { type: "sequence", children: [{ type: "loose", text, optional }, ...binding] },
    wanted: sequence(clauses.filter((clause) => clause.type !== "not")) ?? tree,
    excludes: clauses.some((clause) => clause.type === "not"),
  };
}

/** A clause that narrows the search enough to stand without any of the words. */
const isAnchor = (node: QueryNode): boolean =>
  node.type === "phrase" ||
  (node.type === "and" && node.children.length === 1 && node.children.every((child) => "text" in child));
