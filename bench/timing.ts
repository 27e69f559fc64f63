/**
 * Times several ways of doing the same jobs. They take turns, so that noise falls on all alike,
 * but each is at a different place in the list, so that none is served from Solr's caches by another.
 */
export async function sideBySide<Job>(
  jobs: Job[],
  ways: ((job: Job) => Promise<unknown>)[],
  rounds: number,
): Promise<number[][]> {
  const times = ways.map((): number[] => []);
  for (let step = 0; step < jobs.length * rounds; step++) {
    for (const [index, way] of ways.entries()) {
      const job = jobs[(step + Math.floor((index * jobs.length) / ways.length)) % jobs.length] as Job;
      const started = performance.now();
      await way(job);
      times[index]?.push(performance.now() - started);
    }
  }
  return times;
}

/** Jobs a second, with a number of them always under way. */
export async function throughput<Job>(
  jobs: Job[],
  connections: number,
  run: (job: Job) => Promise<unknown>,
): Promise<number> {
  const queue = jobs.values();
  const started = performance.now();
  await Promise.all(
    Array.from({ length: connections }, async () => {
      for (const job of queue) await run(job);
    }),
  );
  return jobs.length / ((performance.now() - started) / 1000);
}
