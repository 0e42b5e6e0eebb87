import { describe, expect, it } from "vitest";
import { closeUp } from "../../src/taskpane/search/closeUp";

const XS = [-1e9, -1e3, -8, -4, -2, 0, 1, 2, 5, 1e3, 1e9];

function failedSearch(model, goal, nearestX) {
  const trials = XS.map((x) => ({ x, y: model(x) }));
  return { trials, goal, start: 0, marks: [{ role: "nearest", point: { x: nearestX, y: model(nearestX) } }] };
}

describe("the close-up of a failed search", () => {
  it.each([1, -1])("shows the slope and the knee, wherever the nearest value lies (side %d)", (side) => {
    const { from, to, knee } = closeUp(failedSearch((x) => Math.min(side * x, 2), 3, side * 1e9));
    expect(knee).toEqual({ x: side * 2, y: 2 });
    expect([from < knee.x, to > knee.x, to - from < 2000]).toEqual([true, true, true]);
  });

  it("stops at a floor", () => {
    const search = failedSearch((x) => Math.max(-2, Math.min(x, 1)), 9, 1e3);
    expect(closeUp(search)).toMatchObject({ from: -2, knee: { x: 1 } });
  });

  it("finds no knee in a valley", () => {
    expect(closeUp(failedSearch((x) => x * x + 1, 0, 0))).toEqual({ from: -2, to: 2 });
  });
});
