import type { SearchView } from "../../rules/wording/views";

type Search = Pick<SearchView, "trials" | "marks" | "start" | "goal">;
type Point = SearchView["marks"][number]["point"];

/** The values of the changing cell that a plot spans. */
export interface Span {
  from: number;
  to: number;
  /** Where the target stops getting nearer to the goal, if it levels off. */
  knee?: Point;
}

/** How far the close-up reaches, in distances from the start to the answer. */
const REACH = 2;
const FEWEST_TRIALS = 4;

/** Targets that differ by less than this share of the gap look level. */
const LEVEL = 1e-3;

/** How much of the slope is shown: until the target is this many gaps from the goal. */
const GAPS = 4;

export function wholeSpan({ trials }: Search): Span {
  const xs = trials.map(({ x }) => x);
  return { from: Math.min(...xs), to: Math.max(...xs) };
}

/** The nearest value may lie anywhere on a plateau, and a plot around it would show a flat line. */
function aroundKnee({ trials, goal, start }: Search, nearest: Point): (Span & { knee: Point }) | undefined {
  const gap = Math.abs(nearest.y - goal);
  const points = trials.flatMap(({ x, y }) => (y === null ? [] : [{ x, y }])).sort((a, b) => a.x - b.x);
  const isLevel = (point: Point | undefined): boolean =>
    !!point && Math.abs(point.y - nearest.y) <= LEVEL * gap;
  // It is a plateau only if it goes on to one end of what was tried.
  const [slope] = [points, points.toReversed()]
    .filter((side) => isLevel(side[0]) && isLevel(side[1]) && !side.every(isLevel))
    .map((side) => side.slice(side.findIndex((point) => !isLevel(point)) - 1))
    .sort(([a], [b]) => Math.abs((a?.x ?? 0) - start) - Math.abs((b?.x ?? 0) - start));
  const [knee, ...below] = slope ?? [];
  const foot = below.find(
    ({ y }, at) =>
      Math.abs(y - goal) >= GAPS * gap ||
      below.slice(at).every((each) => Math.abs(each.y - y) <= LEVEL * gap),
  );
  if (!knee || !foot) return undefined;
  const beyond = knee.x + (knee.x - foot.x) * 0.6;
  return { from: Math.min(foot.x, beyond), to: Math.max(foot.x, beyond), knee };
}

/** The part of a search that explains its outcome. Beside a scan out to 1E20 it would be a single dot. */
export function closeUp(search: Search): Span {
  const { trials, marks, start } = search;
  const [mark] = marks;
  const whole = wholeSpan(search);
  if (!mark) return whole;
  const levelled = mark.role === "nearest" ? aroundKnee(search, mark.point) : undefined;
  if (levelled)
    return { ...levelled, from: Math.max(levelled.from, whole.from), to: Math.min(levelled.to, whole.to) };
  const centre = mark.point.x;
  const reach = REACH * (Math.abs(start - centre) || Math.abs(centre) || 1);
  const near = trials.filter(({ x }) => Math.abs(x - centre) <= reach);
  return near.length >= FEWEST_TRIALS ? wholeSpan({ ...search, trials: near }) : whole;
}
