/**
 * The same thing, worded otherwise, has a key in common. Records and queries go through this one list of rules,
 * for matching, highlighting and completion alike. A change to a rule changes the index format.
 */

import { abbreviations } from "./abbreviations.ts";
import { asWritten, isAsWritten } from "./as-written.ts";
import { characters } from "./characters.ts";
import { compounds, decimals } from "./compounds.ts";
import { names } from "./names.ts";
import { numbers } from "./numbers.ts";
import { invertedStart } from "./person.ts";
import { plurals } from "./plurals.ts";
import type { Read, Rule, Setting } from "./rule.ts";
import { type Token, tokensOf } from "./tokens.ts";
import { parts, words } from "./word-keys.ts";

const RULES: Rule[] = [
  words,
  parts,
  decimals,
  compounds,
  abbreviations,
  numbers,
  names,
  plurals,
  characters,
  asWritten,
];

/** In a pasted paragraph the other rules would use up Solr's clauses. */
const LONG_QUERY = { tokens: 100, rules: [words, abbreviations, characters] };

export function readTokens(tokens: Token[], read: Read, setting: Setting): void {
  const name = setting.isHeading ? invertedStart(tokens) : undefined;
  if (name?.hasDates) {
    const { length } = name;
    readTokens(tokens.slice(0, length), read, { isQuery: false, holds: "names" });
    const readRest: Read = (keys, from, to = from) => read(keys, length + from, length + to);
    readTokens(tokens.slice(length), readRest, { ...setting, isHeading: false });
    return;
  }
  const isLong = setting.isQuery && tokens.length > LONG_QUERY.tokens;
  for (const rule of isLong ? LONG_QUERY.rules : RULES) rule(tokens, read, setting);
}

/** The keys of a record's text, with spaces between them. */
export function keysOf(text: string, setting: Setting): string {
  const all: string[] = [];
  const read: Read = (keys) => {
    for (const key of keys) all.push(key);
  };
  readTokens(tokensOf(text), read, setting);
  return all.join(" ");
}

/** For each token, the keys of every reading that it is part of. */
export function keysByToken(tokens: Token[], setting: Setting): Set<string>[] {
  const found = tokens.map(() => new Set<string>());
  readTokens(
    tokens,
    (keys, from, to = from) => {
      if (isAsWritten(keys[0])) return;
      for (let index = from; index <= to; index++) for (const key of keys) found[index]?.add(key);
    },
    setting,
  );
  return found;
}
