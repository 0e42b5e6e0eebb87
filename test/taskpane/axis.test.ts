import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatBriefly } from "../../src/rules/wording/numbers";
import { axisFor } from "../../src/taskpane/plot/axis";

describe("a plot's axis", () => {
  it("has round ticks over a modest span", () => {
    expect(axisFor([0.013, 0.061], 0.05)).toMatchObject({ logarithmic: false, ticks: [0.02, 0.04, 0.06] });
  });

  it("has ticks on whole days, and on the hour", () => {
    expect(axisFor([46_000, 46_002], 46_000, "date").ticks).toEqual([46_000, 46_001, 46_002]);
    expect(axisFor([0.25, 0.75], 0.5, "time").ticks).toEqual([0.25, 0.375, 0.5, 0.625, 0.75]);
  });

  it("keeps near values apart when others are far off", () => {
    const { position, logarithmic } = axisFor([-1e15, 0, 3, 1e15], 3);
    expect(logarithmic).toBe(true);
    expect(position(3) - position(0)).toBeGreaterThan(0.005);
  });

  it("holds every value and every tick", () => {
    const value = fc.double({ min: -1e300, max: 1e300, noNaN: true });
    const inside = fc.property(fc.array(value, { minLength: 1 }), (values) => {
      const { position, ticks } = axisFor(values, values[0]);
      for (const each of [...values, ...ticks])
        expect(Math.abs(position(each) - 0.5)).toBeLessThanOrEqual(0.501);
    });
    fc.assert(inside, { seed: 1, numRuns: 500 });
  });

  it("labels ticks briefly", () => {
    expect([0, 0.25, 1500, 250_000, -1e15, 2e-9].map((tick) => formatBriefly(tick, ","))).toEqual([
      "0",
      "0,25",
      "1500",
      "250K",
      "-1E15",
      "2E-9",
    ]);
  });
});
