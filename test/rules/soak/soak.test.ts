import fc from "fast-check";
import { describe, it } from "vitest";
import { PROFILES } from "../../support/rules";
import { actions, mishaps, RandomWorkbook, workbooks } from "./randomWorkbook";

/** For a long run: BACKSOLVE_SOAK_WORKBOOKS=20 BACKSOLVE_SOAK_SEED=7 npm test -- soak */
const WORKBOOKS = Number(process.env.BACKSOLVE_SOAK_WORKBOOKS ?? 1);
const SEED = Number(process.env.BACKSOLVE_SOAK_SEED ?? 1);
const STEPS = 12;
const SIZE = { parts: 5, rows: WORKBOOKS > 1 ? 300 : 30 };

const steps = fc.record({
  action: actions,
  mishap: mishaps,
  atSync: fc.integer({ min: 1, max: 8 }),
  latencyMs: fc.constantFrom(0, 5, 150),
});

describe.each(PROFILES)("under %s, a random workbook", (profile) => {
  const seeds = Array.from({ length: WORKBOOKS }, (_, n) => 1000 * SEED + 4 * n + PROFILES.indexOf(profile));
  const draw = (arbitrary, seed, numRuns = 1) => fc.sample(fc.noBias(arbitrary), { seed, numRuns });

  it.each(seeds)("keeps the promises through random edits and faults, with seed %d", async (seed) => {
    const [drawn] = draw(workbooks(SIZE), seed);
    const workbook = await RandomWorkbook.open(drawn, profile);
    for (const step of draw(steps, seed, STEPS)) await workbook.play(step, JSON.stringify(drawn));
  });

  it.each(seeds)("keeps the promises whichever sync a fault strikes, with seed %d", async (seed) => {
    const [drawn] = draw(workbooks({ parts: 3, rows: 12 }), -seed);
    const workbook = await RandomWorkbook.open(drawn, profile);
    const faults = draw(
      mishaps.filter((mishap) => Object.keys(mishap).length > 0),
      seed,
      STEPS,
    );
    for (const [at, mishap] of faults.entries()) {
      const action = { type: "input", pick: seed, value: 20 + 7 * at };
      if ((await workbook.play({ action, mishap, atSync: at + 1 }, JSON.stringify(drawn))) <= at) break;
    }
  });
});
