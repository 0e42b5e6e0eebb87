import { groupBy } from "../excel/send";
import { isCells, type Site } from "./findings";

/** Few enough that Stop answers soon. A chunk that is still too large for Excel is halved when it is refused. */
const CHUNK_SIZE = 2000;

export function chunksOf<T>(items: T[]): T[][] {
  const length = Math.ceil(items.length / CHUNK_SIZE);
  return Array.from({ length }, (_, index) => items.slice(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE));
}

/** Each chunk holds cells of one sheet, or names of one scope. */
export function chunksBySheet<T extends { site: Site }>(items: T[]): T[][] {
  return groupBy(items, ({ site }) => `${isCells(site)} ${site.sheet?.id}`).flatMap((group) =>
    chunksOf(group),
  );
}
