import { describe, expect, it } from "vitest";
import { openWorkbook } from "../support/openWorkbook";
import { addRule, edit, PROFILES, rowsOf, rulesOf, saveDraft, viewsOf } from "../support/rules";

/** Rule n keeps Bn at its goal by changing An. All are saved before any runs. */
async function openWithRules(cells, goals, profile?) {
  const excel = await openWorkbook({ profile, sheets: { Sheet1: cells } });
  await excel.until(rulesOf(excel).setPreferences({ paused: true }));
  for (const [at, goal] of goals.entries())
    await addRule(excel, { target: `B${at + 1}`, changing: `A${at + 1}`, goal });
  await excel.until(rulesOf(excel).setPreferences({ paused: false }));
  await excel.settle();
  return excel;
}

const kinds = (excel) => new Set(viewsOf(excel).map(({ status }) => status.kind));

describe.each(PROFILES)("several rules under %s", (profile) => {
  it("are solved as one system where taking turns would diverge", async () => {
    const excel = await openWithRules(
      { A1: 0, A2: 0, C1: 3, B1: "=A1+C1*A2", B2: "=4*A1+A2" },
      [17, 13],
      profile,
    );
    expect(excel.values("A1:A2").flat()).toEqual([expect.closeTo(2, 6), expect.closeTo(5, 6)]);
    await edit(excel, "C1", 14);
    expect(excel.values("A1:A2").flat()).toEqual([expect.closeTo(3, 6), expect.closeTo(1, 6)]);
    expect(kinds(excel)).toEqual(new Set(["met"]));
  });

  it("are restored, named and left in peace when they contradict each other", async () => {
    const excel = await openWithRules(
      { A1: 1, A2: 1, C1: 2, B1: "=A1+A2", B2: "=2*A1+C1*A2" },
      [10, 30],
      profile,
    );
    expect(excel.values("A1:A2").flat()).toEqual([1, 1]);
    expect(viewsOf(excel)[0].sentence).toContain("together with “Keep B2 at 30 by changing A2”");
    expect(viewsOf(excel)[1].sentence).toContain("together with “Keep B1 at 10 by changing A1”");
    await edit(excel, "F1", 1);
    expect(excel.counts().writes).toBe(0);
    await edit(excel, "C1", 4);
    expect(kinds(excel)).toEqual(new Set(["met"]));
  });
});

describe("several rules", () => {
  it("settle when a long chain was made back to front", async () => {
    const cells = rowsOf(12, (n) => ({ A: 0, B: n < 12 ? `=A${n}-A${n + 1}` : "=A12" }));
    const excel = await openWithRules(cells, Array(12).fill(1));
    expect(excel.value("A1")).toBeCloseTo(12, 5);
    expect(kinds(excel)).toEqual(new Set(["met"]));
  });

  it("settle when the first can be met only after the second", async () => {
    const excel = await openWithRules({ A1: 0, A2: 0, B1: "=A1*A2", B2: "=A2" }, [12, 4]);
    expect(excel.values("A1:A2").flat()).toEqual([3, 4]);
    expect(excel.session.paneVisible).toBe(false);
  });

  it("are solved when each target depends only on the other's cell", async () => {
    const excel = await openWithRules({ A1: 1, A2: 1, B1: "=A2*2", B2: "=A1*3" }, [10, 12]);
    expect(excel.values("A1:A2").flat()).toEqual([expect.closeTo(4, 6), expect.closeTo(5, 6)]);
  });

  it("are found to be coupled through INDIRECT", async () => {
    const cells = { A1: 0, A2: 0, B1: '=A1+3*INDIRECT("A"&2)', B2: '=4*INDIRECT("A"&1)+A2' };
    const excel = await openWithRules(cells, [17, 13]);
    expect(excel.values("A1:A2").flat()).toEqual([expect.closeTo(2, 6), expect.closeTo(5, 6)]);
  });

  it("are solved twenty at a time", async () => {
    const cells = rowsOf(20, (n) => ({ A: 1, B: `=A${n}^3/1000-A${n}+3*SUM(A1:A20)` }));
    const goals = Array.from({ length: 20 }, (_, at) => 100 + at / 4);
    const excel = await openWithRules(cells, goals);
    expect(kinds(excel)).toEqual(new Set(["met"]));
    expect(excel.values("B1:B20").flat()).toEqual(goals.map((goal) => expect.closeTo(goal, 5)));
  });

  it("are solved although Excel always fails to read their models", async () => {
    const excel = await openWithRules({ A1: 0, A2: 0, C1: 1, B1: "=A1*C1", B2: "=A2-A1" }, [12, 4]);
    const answer = excel.session.sync.bind(excel.session);
    excel.session.sync = (request, flags) =>
      answer(request.replaceAll("GetUsedRangeOrNullObject", "Unserved"), flags);
    await edit(excel, "C1", 2);
    expect(excel.values("A1:A2").flat()).toEqual([6, 10]);
  });

  it("cannot share a changing cell", async () => {
    const excel = await openWithRules({ A1: 0, B1: "=A1", C1: "=A1*2", C2: "=A2" }, [1]);
    const { problems } = await saveDraft(excel, { target: "C1:C2", changing: "A1:A2", goal: 4 });
    expect(problems.changing).toBe("Another rule changes this already: “Keep B1 at 1 by changing A1”.");
  });
});
