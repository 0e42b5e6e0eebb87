import type { SearchView } from "../../rules/wording/views";

/** How far the close-up reaches, in distances from the start to the answer. */
const REACH = 2;
const FEWEST_TRIALS = 4;

/** The trials around the answer or the obstacle. Beside a scan out to 1e20 they would be a single dot. */
export function closeUp({ trials, marks, start }: SearchView): SearchView["trials"] {
  const centre = marks[0]?.point.x;
  if (centre === undefined) return trials;
  const reach = REACH * (Math.abs(start - centre) || Math.abs(centre) || 1);
  const near = trials.filter(({ x }) => Math.abs(x - centre) <= reach);
  return near.length >= FEWEST_TRIALS ? near : trials;
}
