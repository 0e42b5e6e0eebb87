import { afterEach, describe, expect, it, vi } from "vitest";
import { openWorkbook } from "../support/openWorkbook";
import { addRule, edit, PROFILES, rulesOf, saveDraft, viewOf, whileSuspended } from "../support/rules";

/** Noon local time on 1 March 2030, which is day 47543. */
const NOON = 47_543.5;
const aboutNoon = expect.closeTo(NOON, 2);

async function openLog({ cells = {}, profile = undefined, ...options } = {}) {
  const sheets = { Sheet1: { A2: "one", A3: "two", A4: "three", ...cells } };
  const excel = await openWorkbook({ profile, sheets, now: new Date(2030, 2, 1, 12) });
  await addRule(excel, { kind: "timestamp", watched: "A2:B20000", stamp: "C", ...options });
  return excel;
}

const stamps = (excel) => excel.values("C1:C6").flat();

afterEach(() => vi.unstubAllEnvs());

describe.each(PROFILES)("a timestamp rule under %s", (profile) => {
  it("stamps the edited row, and no other", async () => {
    const excel = await openLog({ profile });
    await edit(excel, "B3", "x");
    expect(stamps(excel)).toEqual([null, null, aboutNoon, null, null, null]);
    expect(excel.workbook.sheets[0].style(2, 2).n.pattern).toBe("yyyy-mm-dd hh:mm:ss");
    expect(excel.counts().writes).toBe(1);
    for (const outside of ["A1", "D3", "C3"]) await edit(excel, outside, 1);
    expect(stamps(excel)).toEqual([null, null, 1, null, null, null]);
    expect(excel.session.syncs.some(({ sentAsWrite }) => sentAsWrite)).toBe(false);
  });

  it("stamps nothing for inserted or deleted rows", async () => {
    const excel = await openLog({ profile, watched: "A:A", cells: { A5: "=A4" } });
    excel.resetCounts();
    for (const action of ["insertRows", "deleteRows", "deleteRows"]) {
      await excel.user.changeRows("3:3", action);
      await excel.settle();
    }
    expect(excel.counts().writes).toBe(0);
  });

  it("stamps the right row when rows are inserted just after the edit", async () => {
    const excel = await openLog({ profile });
    await excel.user.type("A3", "changed");
    await excel.user.changeRows("3:4", "insertRows");
    await excel.settle();
    expect(stamps(excel)).toEqual([null, null, null, null, aboutNoon, null]);
  });

  describe("while a goal seek has events suspended", () => {
    async function duringSeek(action, options = {}) {
      const excel = await openLog({ profile, cells: { F1: 1, F2: 4, G1: "=F1^2-F2" }, ...options });
      await addRule(excel, { target: "G1", goal: 0, changing: "F1" });
      whileSuspended(excel, () => action(excel.user));
      await edit(excel, "F2", 1000);
      return stamps(excel);
    }

    it("still stamps an edit", async () => {
      expect(await duringSeek((user) => user.type("A4", "late"))).toEqual([
        null,
        null,
        null,
        aboutNoon,
        null,
        null,
      ]);
    });

    it("leaves a row whose stamp changed too", async () => {
      expect(await duringSeek((user) => user.paste("A4", [["late", "x", 7]]))).toEqual([
        null,
        null,
        null,
        7,
        null,
        null,
      ]);
    });

    it.each(["A2:B20000", "A:A"])("stamps nothing when rows are inserted in %s", async (watched) => {
      expect(await duringSeek((user) => user.changeRows("3:3", "insertRows"), { watched })).toEqual(
        Array(6).fill(null),
      );
    });

    it("does not stamp the goal seek's own writes", async () => {
      expect(await duringSeek(() => undefined, { watched: "F1" })).toEqual(Array(6).fill(null));
    });
  });
});

describe("a timestamp rule", () => {
  it("writes local time, in the workbook's own date system", async () => {
    vi.stubEnv("TZ", "Asia/Kolkata");
    const excel = await openLog();
    expect(new Date(excel.clock.now).getUTCHours()).toBe(6);
    await edit(excel, "A2", "x");
    excel.workbook.uses1904Dates = true;
    await edit(excel, "A3", "x");
    expect(excel.values("C2:C3").flat()).toEqual([aboutNoon, expect.closeTo(NOON - 1462, 2)]);
  });

  it.each([
    [false, true],
    [true, false],
  ])("with firstEditOnly %s, renews the stamp: %s", async (firstEditOnly, renewed) => {
    const excel = await openLog({ firstEditOnly });
    await edit(excel, "A2", "x");
    const first = excel.value("C2");
    await edit(excel, "A2", "y");
    expect(excel.value("C2") > first).toBe(renewed);
  });

  it.each([
    [true, null],
    [false, aboutNoon],
  ])("with clearWithCell %s, leaves the right stamp beside a cleared cell", async (clearWithCell, left) => {
    const excel = await openLog({ clearWithCell });
    await edit(excel, "A2", "x");
    await edit(excel, "A2", null);
    expect(excel.value("C2")).toEqual(left);
  });

  it("stamps a paste of 10,000 rows in a few syncs", async () => {
    const excel = await openLog({ profile: "web" });
    excel.resetCounts();
    await excel.user.paste(
      "A2",
      Array.from({ length: 10_000 }, (_, row) => [row]),
    );
    await excel.settle();
    expect(
      excel
        .values("C2:C10002")
        .flat()
        .filter((stamp) => stamp > NOON),
    ).toHaveLength(10_000);
    expect(excel.counts().syncs).toBeLessThanOrEqual(6);
  });

  it("stamps rows that lie far apart in separate writes", async () => {
    const excel = await openLog({ watched: "A:A" });
    await excel.user.type("A2", "near");
    await excel.user.type("A60000", "far");
    await excel.settle();
    expect([excel.value("C2"), excel.value("C60000")]).toEqual([aboutNoon, aboutNoon]);
    expect(
      excel.session.syncs.flatMap(({ writes }) => writes).map(({ range }) => range.endRow - range.startRow),
    ).toEqual([0, 0]);
  });

  it("never overwrites a formula, even one that arrives at the last moment", async () => {
    const excel = await openLog({ cells: { C2: "=1+1" } });
    await edit(excel, "A2", "x");
    expect(viewOf(excel).sentence).toContain("Left 1 cell with a formula or text in the stamp column alone.");
    excel.session.beforeSync = async (_, { members }) =>
      void (members.includes("NumberFormat") && (await excel.user.type("C3", "=2+2")));
    await edit(excel, "A3", "x");
    expect([excel.content("C2"), excel.content("C3")]).toEqual([{ formula: "=1+1" }, { formula: "=2+2" }]);
  });

  it.each(["desktop", "web"])("does not set off another rule under %s", async (profile) => {
    const excel = await openLog({ profile, cells: { F1: 1, G1: "=F1-LEN(A2)" } });
    await addRule(excel, { kind: "timestamp", watched: "C2:C9", stamp: "D" });
    await addRule(excel, { target: "G1", goal: 0, changing: "F1" });
    await edit(excel, "A2", "longer");
    expect(excel.values("C2:D2").flat()).toEqual([aboutNoon, null]);
  });

  it("is written only by the copy of whoever edited", async () => {
    const excel = await openLog();
    const other = excel.coauthor("other");
    await edit(other, "A2", "no add-in");
    await other.start();
    excel.resetCounts();
    await edit(other, "A3", "with the add-in");
    expect(excel.values("C2:C3").flat()).toEqual([null, aboutNoon]);
    expect(excel.counts().writes).toBe(0);
  });

  it("follows a table column as the table grows", async () => {
    const excel = await openWorkbook({ sheets: { Sheet1: { A1: "Item #", B1: "When", A2: "a" } } });
    await excel.user.defineTable("Orders", "A1:B2");
    await addRule(excel, { kind: "timestamp", watched: "orders[Item '#]", stamp: "Orders[When]" });
    await excel.user.defineTable("Orders", "A1:B3");
    await edit(excel, "A3", "b");
    await edit(excel, "A9", "outside");
    expect(excel.values("B2:B9").flat().map(Boolean)).toEqual([false, true, ...Array(6).fill(false)]);
  });

  it("lets the user undo past its stamps", async () => {
    const excel = await openLog();
    await edit(excel, "A2", "x");
    await edit(excel, "A2", "y");
    for (let presses = 0; presses < 4; presses += 1) {
      await excel.user.undo();
      await excel.settle();
    }
    expect([excel.value("A2"), excel.value("C2")]).toEqual(["one", null]);
  });

  it("does not break an array that spills into the stamp column", async () => {
    const excel = await openLog({ cells: { C2: "=SEQUENCE(3)" } });
    await edit(excel, "A3", "x");
    expect(excel.values("C2:C4").flat()).toEqual([1, 2, 3]);
  });

  it("reads only the edited row of 20,000 cells", async () => {
    const excel = await openLog({ watched: "A:B" });
    await excel.user.paste("A5", Array(10_000).fill(["open", 1]));
    await excel.settle();
    await edit(excel, "B5000", 2);
    expect(excel.traffic().cellsRead).toBeLessThan(20);
  });

  it.each(["desktop", "web"])(
    "stamps an edit made just before a sort, at its new row, under %s",
    async (profile) => {
      const excel = await openLog({ profile });
      await excel.user.type("A2", "zero");
      await excel.user.sort("A2:C4", "A");
      await excel.settle();
      expect([excel.value("A4"), stamps(excel)]).toEqual(["zero", [null, null, null, aboutNoon, null, null]]);
    },
  );

  it("stamps when a formula comes to show the value that it waits for", async () => {
    const excel = await openLog({ cells: { B3: '=IF(F1>1,"Done","Open")' }, onlyWhen: "done" });
    await edit(excel, "F1", 2);
    expect(excel.value("C3")).toEqual(aboutNoon);
    await edit(excel, "F1", 0);
    expect(excel.value("C3")).toBeNull();
  });

  it("goes quiet when RAND decides that value", async () => {
    const cells = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`B${n + 2}`, "=RAND()>0.5"]));
    const excel = await openLog({ cells, onlyWhen: "TRUE", profile: "web" });
    await excel.user.type("F1", 1);
    expect(await excel.goesQuietWithin(60_000)).toBe(true);
  });

  it("asks for a name, writes it as text, and leaves the name column's heading alone", async () => {
    const excel = await openWorkbook({ sheets: { Sheet1: { A1: "Task", C1: "Who" } } });
    const fields = { kind: "timestamp", watched: "A:A", stamp: "B", userColumn: "C" };
    expect((await saveDraft(excel, fields)).problems).toEqual({ userName: "Enter the name to stamp." });
    await addRule(excel, { ...fields, userName: "=1+1" });
    for (const address of ["A1", "A2"]) await edit(excel, address, "x");
    expect([excel.content("C1"), excel.content("C2")]).toEqual(["Who", "=1+1"]);
    await edit(excel, "A2", null);
    expect(excel.values("B2:C2").flat()).toEqual([null, null]);
  });

  it("stamps nothing in arrears after a pause", async () => {
    const excel = await openLog();
    await excel.until(rulesOf(excel).setPaused(viewOf(excel).id, true));
    await edit(excel, "A2", "x");
    await excel.until(rulesOf(excel).setPaused(viewOf(excel).id, false));
    await edit(excel, "A3", "x");
    expect(excel.values("C2:C3").flat()).toEqual([null, aboutNoon]);
  });

  it("says so when the stamps are locked, and writes when they are not", async () => {
    const excel = await openLog();
    excel.user.protectSheet("Sheet1", ["A:A"]);
    await edit(excel, "A2", "x");
    expect(viewOf(excel).sentence).toContain("The sheet is protected");
    excel.user.protectSheet("Sheet1", ["C:C"]);
    await edit(excel, "A3", "x");
    expect(excel.values("C2:C3").flat()).toEqual([null, aboutNoon]);
  });

  it.each([1, 2, 3, 4, 5])("stamps although sync %d fails halfway", async (position) => {
    const excel = await openLog();
    excel.session.beforeSync = (number, { actionCount }) =>
      number === position ? { failAtAction: Math.max(0, actionCount - 2) } : undefined;
    await edit(excel, "A2", "x");
    expect([excel.value("C2"), excel.session.events.enabled]).toEqual([aboutNoon, true]);
  });
});
