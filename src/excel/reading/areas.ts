import { boundingArea, cellCount, type Area } from "../address";
import type { Place } from "../places";

/** Reading this many unwanted cells is cheaper than asking for one more range. */
const AFFORDABLE_GAP = 64;

export function firstCell(place: Place): Place {
  return { ...place, rows: 1, columns: 1 };
}

export interface Cluster<T> {
  area: Area;
  members: T[];
}

function joinNeighbours<T>(sorted: Cluster<T>[]): Cluster<T>[] {
  const joined: Cluster<T>[] = [];
  for (const next of sorted) {
    const last = joined.at(-1);
    const both = boundingArea(last?.area ?? next.area, next.area);
    if (last && cellCount(both) <= cellCount(last.area) + cellCount(next.area) + AFFORDABLE_GAP) {
      last.area = both;
      for (const member of next.members) last.members.push(member);
    } else {
      joined.push(next);
    }
  }
  return joined;
}

/** Groups areas that overlap or lie close together: first down the columns, then along the rows. */
export function clusterAreas<T extends { area: Area }>(items: T[]): Cluster<T>[] {
  const single = items.map((item) => ({ area: item.area, members: [item] }));
  const strips = joinNeighbours(
    single.sort(({ area: a }, { area: b }) => a.column - b.column || a.row - b.row),
  );
  return joinNeighbours(strips.sort(({ area: a }, { area: b }) => a.row - b.row || a.column - b.column));
}

/** Cuts an area into bands of whole rows, each of at most `cells` cells unless one row is more than that. */
export function splitIntoBands(area: Area, cells: number): Area[] {
  const height = Math.max(1, Math.floor(cells / area.columns));
  return Array.from({ length: Math.ceil(area.rows / height) }, (_, band) => ({
    ...area,
    row: area.row + band * height,
    rows: Math.min(height, area.rows - band * height),
  }));
}

/** The part of `grid`, which covers `whole`, that lies in `part`. */
export function cutOut<T>(grid: T[][], whole: Area, part: Area): T[][] {
  const top = part.row - whole.row;
  const left = part.column - whole.column;
  const rows = grid.slice(top, top + part.rows);
  return part.columns === whole.columns ? rows : rows.map((row) => row.slice(left, left + part.columns));
}
