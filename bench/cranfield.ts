import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Engine } from "./engines.ts";

export interface Question {
  text: string;
  /** From 1, of minimal interest, to 4, a complete answer. */
  gains: Map<string, number>;
}

/** Entries start with ".I", and their parts with a dot and a letter. */
function entries(path: string): Record<string, string>[] {
  return readFileSync(path, "utf8")
    .split(/^(?=\.I )/m)
    .map((entry) => {
      const parts: Record<string, string> = {};
      for (const part of entry.split(/^\.(?=[ITABW]\b)/m).filter(Boolean)) {
        parts[part.charAt(0)] = `${parts[part.charAt(0)] ?? ""} ${part.slice(1)}`.replace(/\s+/g, " ").trim();
      }
      return parts;
    });
}

export const cranfieldRecords = (folder: string): object[] =>
  entries(join(folder, "cran.all.1400")).map(({ I, T, A, B, W }) => ({
    id: I,
    title: T,
    author: A,
    journal: B,
    abstract: W,
  }));

/** Judgments number the questions by position. Their grade 1 is the best, and -1 is not relevant. */
export function cranfieldQuestions(folder: string): Question[] {
  const judgments = readFileSync(join(folder, "cranqrel"), "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  return entries(join(folder, "cran.qry")).map(({ W = "" }, index) => ({
    text: W,
    gains: new Map(
      judgments.flatMap(([question, record, grade = -1]) =>
        question === index + 1 && grade > 0 ? [[String(record), 5 - grade]] : [],
      ),
    ),
  }));
}

const discounted = (gains: number[]): number =>
  gains.slice(0, 10).reduce((sum, gain, rank) => sum + gain / Math.log2(rank + 2), 0);

export async function meanNdcg(engine: Engine, questions: Question[]): Promise<{ graded: number; binary: number }> {
  const mean = { graded: 0, binary: 0 };
  for (const { text, gains } of questions) {
    const got = (await engine.search(text)).ids.map((id) => gains.get(id) ?? 0);
    const ideal = [...gains.values()].sort((a, b) => b - a);
    mean.graded += discounted(got) / discounted(ideal) / questions.length;
    mean.binary += discounted(got.map(Math.sign)) / discounted(ideal.map(Math.sign)) / questions.length;
  }
  return mean;
}
