import { intersect } from "../../excel/address";
import { cellOf, type Place } from "../../excel/places";
import { readMergedAreas } from "../../excel/model/references";
import { closestAllowed } from "../../solver/limits";
import type { Trial } from "../../solver/types";
import { Disturbed, NeedsPatience, type Bench } from "./bench";
import type { Driver } from "./driver";
import type { NumberedCell, Readings } from "./layout";
import type { Results } from "./solveApart";

/** How many of a failed search's trials are made again. */
const REPEATED_TRIALS = 4;

/** The cells that lie hidden in a merged area. Only its first cell can hold a value, so they are all blank. */
export async function findMerged({ layout }: Bench, cells: NumberedCell[]): Promise<NumberedCell[]> {
  const hidden: NumberedCell[][] = [];
  for (const { rule, changing } of layout.subjects) {
    const blanks = cells.filter((cell) => cell.rule === rule && cell.content === "");
    const areas = blanks.length > 0 ? await readMergedAreas(changing) : [];
    const isHidden = (place: Place): boolean =>
      areas.some(
        (area) => intersect(area, place) && (area.row !== place.row || area.column !== place.column),
      );
    hidden.push(blanks.filter(({ index }) => isHidden(cellOf(changing, index))));
  }
  return hidden.flat();
}

/** The cells whose targets show something else when the same values are entered again: RAND, NOW. */
export async function findRestless(bench: Bench, cells: NumberedCell[]): Promise<NumberedCell[]> {
  const unchanged = new Map(cells.map(({ number, content }) => [number, content]));
  return bench.layout.differences(await bench.tryPatiently(unchanged, false), bench.layout.baseline);
}

/** Whether any row's target moves with another row's changing cell. Each pair of rows is parted by some bit. */
export async function rowsAreCoupled(driver: Driver, cells: NumberedCell[]): Promise<boolean> {
  const { layout } = driver.bench;
  const nudged = ({ content, rule }: NumberedCell): number => {
    const x = Number(content);
    const distance = Math.max(Math.abs(x) / 10 || 1, rule.step ?? 0);
    const up = closestAllowed(x + distance, rule);
    return up === x ? closestAllowed(x - distance, rule) : up;
  };
  const bits = Array.from({ length: Math.ceil(Math.log2(cells.length)) }, (_, bit) => bit);
  const halves = bits.flatMap((bit) =>
    [0, 1].map((side) => cells.filter((_, at) => ((at >> bit) & 1) === side)),
  );
  const trials = halves.map((half) => new Map(half.map((cell) => [cell.number, nudged(cell)])));
  const readings = await driver.evaluate(trials);
  return readings.some((each, k) =>
    layout.differences(each, layout.baseline).some(({ number }) => !trials[k]?.has(number)),
  );
}

/** A few trials from across the whole span that was searched, its ends included. */
function spread(trials: readonly Trial[]): Trial[] {
  const sorted = [...trials].sort((a, b) => a.x - b.x);
  const at = (k: number): number => Math.round((k * (sorted.length - 1)) / (REPEATED_TRIALS - 1));
  return Array.from({ length: REPEATED_TRIALS }, (_, k) => sorted[at(k)] ?? []).flat();
}

/**
 * Makes some trials of failed searches again before they are given up. Other results mean that the model was
 * edited on the way or, when they were made `patiently` and the search was not, that its reads were stale.
 */
export async function recheckFailures(driver: Driver, results: Results, patiently: boolean): Promise<void> {
  const failed = [...results].filter(([, { failure, trials }]) => failure && trials.length > 0);
  const picks = failed.map(([{ number }, { trials }]) => ({ number, trials: spread(trials) }));
  const column = <T>(k: number, pick: (trial: Trial) => T): Map<number, T> =>
    new Map(picks.map(({ number, trials }) => [number, pick(trials[k] as Trial)]));
  const steps = Array.from({ length: failed.length > 0 ? REPEATED_TRIALS : 0 }, (_, k) => k);
  const trials = steps.map((k) => column(k, ({ x }) => x));

  const readings: Readings[] = patiently ? [] : await driver.evaluate(trials);
  for (const trial of patiently ? trials : []) readings.push(await driver.bench.tryPatiently(trial, false));
  const differ = readings.some(
    (each, k) =>
      driver.bench.layout.differences(
        each,
        column(k, ({ y }) => y),
      ).length > 0,
  );
  if (differ) throw patiently ? new NeedsPatience() : new Disturbed();
}
