export interface Slot {
  member: number;
  rank: number;
}

/** One page of the list that takes each member's first record, then each one's second, and so on. */
export function interleave(totals: number[], start: number, count: number): Slot[] {
  const slots: Slot[] = [];
  const rounds = Math.max(0, ...totals);
  let position = 0;
  for (let rank = 0; rank < rounds && slots.length < count; rank++) {
    totals.forEach((total, member) => {
      if (rank < total && position++ >= start && slots.length < count) slots.push({ member, rank });
    });
  }
  return slots;
}
