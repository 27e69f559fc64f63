/** Decides which records match. Ranking is separate, so booleans here are exact set operations. */
import { coversWholeRecord, type Datastore, type SearchField } from "../config/types.ts";
import { looseUnits } from "../language/loosen.ts";
import { parseRange } from "../language/ranges.ts";
import { plainWordsOf, type Term, termsOf } from "../language/terms.ts";
import type { Leaf, QueryNode } from "../language/tree.ts";
import { isCommon, significant, wordForms } from "../text/english.ts";
import { bareDoi, spellingsOf } from "../text/identifiers.ts";
import { filingKey } from "../text/normalize.ts";
import { hasWord } from "../text/words.ts";
import { searchFieldOf } from "./criteria.ts";
import { allOf, anyOf, type ClauseBudget, EVERYTHING, escapeTerm, inField, inRange, NOTHING, quote } from "./syntax.ts";

/** A pattern scans the term dictionary, so it is charged as several clauses. */
const PATTERN_COST = 16;

interface Scope {
  datastore: Datastore;
  field: SearchField;
  budget: ClauseBudget;
}

/** The tree as a Solr query. Terms beyond the budget are left out. */
export const matchQuery = (tree: QueryNode, datastore: Datastore, budget: ClauseBudget): string =>
  clause(tree, { datastore, field: datastore.searchFields[0], budget }) ?? NOTHING;

function clause(node: QueryNode, scope: Scope): string | undefined {
  switch (node.type) {
    case "all":
      // In a field, a star asks for the records that have any value there.
      if (scope.field !== scope.datastore.searchFields[0] && !coversWholeRecord(scope.field.type)) {
        return inAny(scope.field.solr.terms, ["*"], scope);
      }
      return scope.budget.spend(1) ? EVERYTHING : undefined;
    case "none":
      return nothing(scope);
    case "field":
      return clause(node.child, { ...scope, field: searchFieldOf(scope.datastore, node.field) });
    case "or":
      return ifAny(
        anyOf,
        node.children.flatMap((child) => clause(child, scope) ?? []),
      );
    case "not":
      return conjunction([node], scope);
    case "and":
    case "sequence":
      return conjunction(node.children, scope);
    default:
      return leaf(node, scope);
  }
}

const nothing = (scope: Scope): string | undefined => (scope.budget.spend(2) ? NOTHING : undefined);

const ifAny = (join: (clauses: string[]) => string, clauses: string[]): string | undefined =>
  clauses.length > 0 ? join(clauses) : undefined;

function conjunction(nodes: QueryNode[], scope: Scope): string | undefined {
  // Nested exclusions alone match nothing in Solr, so they are taken from everything.
  const onlyExcludes = nodes.every((node) => node.type === "not");
  if (onlyExcludes && !scope.budget.spend(1)) return undefined;
  // Loose words go last, so that a long text cannot crowd out what is binding.
  const ordered = [...nodes.filter((node) => node.type !== "loose"), ...nodes.filter((node) => node.type === "loose")];
  const parts = ordered.flatMap((node) => {
    const query = clause(node.type === "not" ? node.child : node, scope);
    const sign = node.type === "not" ? "-" : node.type === "loose" && node.optional ? "" : "+";
    return query ? [sign + query] : [];
  });
  return parts.length > 0 ? `(${onlyExcludes ? `${EVERYTHING} ` : ""}${parts.join(" ")})` : undefined;
}

function leaf(node: Leaf["node"], scope: Scope): string | undefined {
  const { type, solr } = scope.field;
  if (!hasWord(node.text)) return nothing(scope);
  if (type === "starts_with") return headingsStartingWith(node.text, scope);
  if (type === "browse") return browse(node.text, scope);
  if (type === "identifier") return identifiers(node.text, scope);
  if (type === "range") {
    const range = parseRange(node.text);
    return range ? inAny(solr.terms, [inRange(range)], scope) : nothing(scope);
  }
  const [only, ...others] = node.type === "phrase" ? termsOf(node.text) : [];
  if (only?.type === "identifier" && others.length === 0) return term(only, scope);
  if (type === "phrase") return inAny(solr.phrases, [quote(node.text)], scope);
  if (node.type === "phrase") {
    return inAny(solr.phrases, [quote(node.text) + (node.slop ? `~${node.slop}` : "")], scope);
  }
  if (node.type === "loose") {
    const units = new Set(looseUnits(significant(plainWordsOf(node.text))));
    return ifAny(
      anyOf,
      [...units].flatMap((text) => term({ type: "word", text }, scope) ?? []),
    );
  }

  const terms = bindingTerms(node.text, scope.datastore);
  return terms.length > 0
    ? ifAny(
        allOf,
        terms.flatMap((each) => term(each, scope) ?? []),
      )
    : nothing(scope);
}

function bindingTerms(text: string, datastore: Datastore): Term[] {
  const terms = [...new Map(termsOf(text).map((each) => [each.text.toLowerCase(), each])).values()];
  if (datastore.solr.managed) return terms;
  // Another schema may drop stop words from some fields, where they could then never match.
  const uncommon = terms.filter((each) => !isCommon(each.text));
  return uncommon.length > 0 ? uncommon : terms;
}

function term({ type, text }: Term, scope: Scope): string | undefined {
  const { solr } = scope.field;
  if (type === "word") return inAny(solr.terms, wordForms(text).map(quote), scope);
  if (type === "wildcard") return inAny(solr.phrases, [text.split("*").map(escapeTerm).join("*")], scope, PATTERN_COST);
  const spellings = spellingsOf(text).map(quote);
  const places = [solr.identifiers, solr.phrases].filter((fields) => fields.length > 0);
  return ifAny(
    anyOf,
    places.flatMap((fields) => inAny(fields, spellings, scope) ?? []),
  );
}

function inAny(fields: string[], values: string[], scope: Scope, cost = 1): string | undefined {
  if (fields.length === 0) return nothing(scope);
  if (!scope.budget.spend(fields.length * values.length * cost)) return undefined;
  return anyOf(fields.flatMap((field) => values.map((value) => inField(field, value))));
}

function identifiers(text: string, scope: Scope): string | undefined {
  const found = termsOf(text).filter((each) => each.type === "identifier");
  const wanted = found.length > 0 ? found.map((each) => each.text) : [bareDoi(text) ?? text.trim()];
  const { terms } = scope.field.solr;
  if (found.length === 0 && /^[\d-]{3,17}\*$/.test(text)) {
    return inAny(terms, [`${escapeTerm(text.slice(0, -1))}*`], scope, PATTERN_COST);
  }
  return ifAny(
    allOf,
    wanted.flatMap((each) => inAny(terms, spellingsOf(each).map(quote), scope) ?? []),
  );
}

function headingsStartingWith(text: string, scope: Scope): string | undefined {
  const key = filingKey(text);
  return key ? inAny(scope.field.solr.terms, [`${escapeTerm(key)}*`], scope, PATTERN_COST) : nothing(scope);
}

/** A to Z browsing: a letter, `0-9`, or `Other`. */
function browse(text: string, scope: Scope): string | undefined {
  const key = text.trim().toLowerCase();
  const range = key === "0-9" ? '["0" TO ":"}' : key === "other" ? '["{" TO *]' : undefined;
  return range ? inAny(scope.field.solr.terms, [range], scope, PATTERN_COST) : headingsStartingWith(text, scope);
}
