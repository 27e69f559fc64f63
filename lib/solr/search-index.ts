import { byUid, type Datastore, type Field } from "../config/types.ts";
import { filingKey, fold } from "../text/normalize.ts";
import { isUnspaced } from "../text/words.ts";
import { containsPattern } from "./contains.ts";
import type { Criteria } from "./criteria.ts";
import { type FacetPage, type FacetValues, facetKey, facetRequest, pageOf, readFacet } from "./facets.ts";
import { chosenFilters, fixedFilters, ignoresOwnSelection } from "./filters.ts";
import { nearQuery } from "./near.ts";
import { isPartial, readRecord, type SolrReply, type StoredRecord } from "./reply.ts";
import { fieldList, jsonFacets, type Params, queryString, type Search, searchParams } from "./request.ts";
import { allOf, anyOf, EVERYTHING, escapeTerm, inField, quote, scoring } from "./syntax.ts";

export interface Found {
  total: number;
  /** Solr ran out of time or lacked a shard. */
  isPartial: boolean;
}

export interface Results extends Found {
  records: StoredRecord[];
  facets: ReadonlyMap<string, FacetValues>;
}

/** Each shard sends this many values beyond a facet page, so that pages agree on the order. */
const FACET_OVERREQUEST = 100_000;
/** Past this many values, a `contains` facet query gives no total. */
const MAX_COUNTED_MATCHES = 5000;

const found = (reply: SolrReply): Found => ({ total: reply.response.numFound, isPartial: isPartial(reply) });

/** The questions that can be put to one datastore. None of them sees past its fixed filters. */
export class SearchIndex {
  readonly #datastore: Datastore;
  readonly #send: (params: Params) => Promise<SolrReply>;

  constructor(datastore: Datastore, send: (params: Params) => Promise<SolrReply>) {
    this.#datastore = datastore;
    this.#send = send;
  }

  async search(search: Search): Promise<Results> {
    const reply = await this.#ask(searchParams(search, this.#datastore));
    return {
      ...found(reply),
      records: reply.response.docs.map((document) => readRecord(document, search.fields)),
      facets: new Map(search.facets.map((page) => [page.facet.uid, readFacet(page, reply)])),
    };
  }

  async count(criteria: Criteria): Promise<Found> {
    return found(await this.#ask({ ...this.#matching(criteria), rows: 0 }));
  }

  /** Counts all records. The unused parameter keeps the answer from coming out of the reply cache. */
  async probe(): Promise<Found> {
    return found(await this.#ask({ q: EVERYTHING, rows: 0, _: performance.now() }));
  }

  async facetValues(criteria: Criteria, page: FacetPage, contains: string): Promise<Found & { facet: FacetValues }> {
    if (contains && page.facet.type === "list") return this.#facetValuesContaining(criteria, page, contains);
    const request = facetRequest(page, criteria.selections, { numBuckets: true, overrequest: FACET_OVERREQUEST });
    const reply = await this.#ask({
      ...this.#matching(criteria),
      rows: 0,
      "shards.info": true,
      ...jsonFacets([[facetKey(page.facet), request]]),
    });
    if (!contains) return { ...found(reply), facet: readFacet(page, reply) };

    const all = readFacet({ ...page, start: 0, count: Number.POSITIVE_INFINITY }, reply);
    return {
      ...found(reply),
      facet: {
        ...all,
        ...pageOf(
          all.values.filter(({ value }) => value.includes(fold(contains))),
          page,
        ),
      },
    };
  }

  /** The JSON Facet API cannot filter values, so this one uses the older parameters. */
  async #facetValuesContaining(
    criteria: Criteria,
    page: FacetPage,
    contains: string,
  ): Promise<Found & { facet: FacetValues }> {
    const { facet } = page;
    const limit = Math.max(page.start + page.count, MAX_COUNTED_MATCHES) + 1;
    const reply = await this.#ask({
      ...this.#matching(criteria),
      rows: 0,
      facet: true,
      "facet.field": `{!key=matches${ignoresOwnSelection(facet, criteria.selections) ? ` ex=${facet.uid}` : ""}}${facet.solr}`,
      "facet.matches": containsPattern(contains),
      "facet.mincount": 1,
      "facet.limit": limit,
      "facet.sort": page.sort,
      "json.nl": "flat",
    });
    const flat = reply.facet_counts?.facet_fields?.matches ?? [];
    const values = flat.flatMap((value, index) =>
      index % 2 ? [] : [{ value: String(value), count: Number(flat[index + 1]) }],
    );
    return { ...found(reply), facet: { ...pageOf(values, page), total: values.length < limit ? values.length : null } };
  }

  /** The records with these ids, or with one of them as an alternative id. */
  async withIds(ids: string[], fields: Field[]): Promise<Found & { records: StoredRecord[] }> {
    const anyId = anyOf(ids.map(quote));
    const alternative = byUid(this.#datastore.fields, "alt_id")?.solr.facet;
    const clauses = [
      scoring(inField(this.#datastore.solr.idField, anyId), 2),
      ...(alternative ? [scoring(inField(alternative, anyId), 1)] : []),
    ];
    const reply = await this.#ask({ q: clauses.join(" "), rows: ids.length * 2, ...fieldList(fields) });
    return { ...found(reply), records: reply.response.docs.map((document) => readRecord(document, fields)) };
  }

  /** The records that come nearest to a query that may be misspelled. */
  nearestTo(criteria: Criteria, fields: Field[], count: number): Promise<StoredRecord[]> {
    return this.#best(
      { q: nearQuery(criteria, this.#datastore), fq: chosenFilters(criteria, this.#datastore) },
      fields,
      count,
    );
  }

  /** Records whose field has all these words, of which the last may be unfinished. */
  completing(field: Field, words: string[], count: number): Promise<StoredRecord[]> {
    const { words: name = "", start } = field.solr;
    const clauses = words.map((word, index) => {
      const whole = inField(name, quote(word));
      if (index < words.length - 1 || isUnspaced(word)) return whole;
      return anyOf([whole, inField(name, `${escapeTerm(fold(word).replace(/['._]/g, ""))}*`)]);
    });
    const key = filingKey(words.join(" "));
    const atStart = start && key ? scoring(inField(start, `${escapeTerm(key)}*`), 100) : "";
    return this.#best({ q: `+${allOf(clauses)} ${atStart}` }, [field], count);
  }

  async #best(params: Params, fields: Field[], rows: number): Promise<StoredRecord[]> {
    const reply = await this.#ask({
      ...params,
      rows,
      sort: `score desc,${this.#datastore.solr.idField} asc`,
      ...fieldList(fields),
    });
    return reply.response.docs.map((document) => readRecord(document, fields));
  }

  #matching(criteria: Criteria): Params {
    return { q: queryString(criteria, this.#datastore), fq: chosenFilters(criteria, this.#datastore) };
  }

  #ask(params: Params): Promise<SolrReply> {
    const chosen = Array.isArray(params.fq) ? params.fq : [];
    return this.#send({ ...params, fq: [...fixedFilters(this.#datastore), ...chosen] });
  }
}
