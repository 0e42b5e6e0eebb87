import { describe, expect, test } from "vitest";
import type { Sandbox, SandboxOptions } from "../../src/sandbox/node/sandbox";
import type * as SelfCheck from "../../src/selfCheck";
import { openWorkbook } from "../support/openWorkbook";

const sheets = { Salaries: { A1: 98765.4, B1: "=A1*2" }, Mergers: { A1: "Initech" } };

async function openOnSecondSheet(options?: SandboxOptions) {
  const excel = await openWorkbook({ sheets, ...options });
  await excel.user.select("Mergers!B2");
  return excel;
}

function check(excel: Sandbox, onProgress?: SelfCheck.ProgressListener) {
  return excel.until(excel.window.Backsolve.checkThisExcel(onProgress));
}

const surprises = ({ findings }: SelfCheck.SelfCheck) =>
  Object.fromEntries(findings.filter(({ status }) => status !== "ok").map(({ id, status }) => [id, status]));

const stateOf = (excel: Sandbox) => ({
  sheets: excel.workbook.sheets.map((sheet) => sheet.name),
  active: excel.workbook.activeSheet.name,
  cells: [excel.values("Salaries!A1:F40"), excel.values("Mergers!A1:F40"), excel.content("B1")],
  names: excel.workbook.names.list(),
  settings: [...excel.workbook.settings],
  manual: excel.workbook.calculation.manual,
  events: excel.session.events.enabled,
});

describe("Check this Excel", () => {
  test.each([
    ["desktop", []],
    [
      "web",
      [
        "eventDelay",
        "eventsSuspendedBriefly",
        "pendingValue",
        "calculatedAfterResult",
        "blankArgument",
        "sortEvents",
      ],
    ],
    ["manual", ["calculationMode", "calculationState"]],
    ["stale", ["recalculationInBatch"]],
  ] as const)("recognises the %s profile, and leaves the workbook as it was", async (profile, ids) => {
    const excel = await openOnSecondSheet({ profile });
    const before = stateOf(excel);
    const result = await check(excel);
    await excel.settle();
    expect(surprises(result)).toEqual(
      Object.fromEntries([...ids, "filteredWrites"].map((id) => [id, "differs"])),
    );
    expect(stateOf(excel)).toEqual(before);
  });

  test("reports progress and latency, and nothing of the user's", async () => {
    const excel = await openOnSecondSheet();
    excel.workbook.name = "Project Falcon.xlsx";
    excel.session.latencyMs = 400;
    const fractions: number[] = [];
    const { report, findings } = await check(excel, ({ fraction }) => fractions.push(fraction));
    expect(report).toContain("[differs] How long does a sync take?\n    400 ms");
    expect(report).toMatch(/\[ok\] How long is a function's result held.*\n +Up to \d{4} ms/);
    expect(report).not.toMatch(/Salaries|Mergers|Initech|Falcon|98765/);
    expect(fractions).toEqual(findings.map((_, index) => index / findings.length));
  });

  test("says what precision as displayed and an old Excel mean, and works in a German one", async () => {
    const excel = await openOnSecondSheet({
      host: { precisionAsDisplayed: true, parameterAddresses: false, germanErrors: true, listSeparator: ";" },
    });
    const result = await check(excel);
    expect(surprises(result)).toEqual({
      precisionAsDisplayed: "differs",
      filteredWrites: "differs",
      blanks: "problem",
      addresses: "problem",
    });
    expect(result.report).toContain("Give that cell more decimals.");
  });

  test("finds a problem where the functions do not run", async () => {
    const excel = await openOnSecondSheet();
    excel.workbook.functions.runner = undefined;
    expect(surprises(await check(excel))).toMatchObject({ functions: "problem", blanks: "problem" });
  });

  test("gives back the active sheet when the user has looked at the scratch sheet", async () => {
    const excel = await openOnSecondSheet();
    await check(excel, () => excel.workbook.sheets[2].facade.activate());
    expect(excel.workbook.activeSheet.name).toBe("Mergers");
  });

  test("says why it cannot run in a read-only workbook", async () => {
    const excel = await openOnSecondSheet();
    excel.workbook.readOnly = true;
    expect((await check(excel)).report).toContain("AccessDenied");
  });

  test.each([
    ["adding the sheet goes unanswered", "Add", { hang: "afterActions" }],
    ["switching events off goes unanswered", "suspend", { hang: "afterActions" }],
    ["the write while events are off fails", "whileSuspended", { failAtAction: 0 }],
    ["lifting its own protection fails", "Unprotect", { failAtAction: 0 }],
    ["the first attempt to delete the sheet fails", "deleteSheet", { failAtAction: 0 }],
  ] as const)("cleans up when %s", async (_, moment, fault) => {
    const excel = await openOnSecondSheet();
    const before = stateOf(excel);
    const seen: Record<string, number> = {};
    let struck = false;
    excel.session.beforeSync = (_number, { members }) => {
      for (const member of new Set(members)) seen[member] = (seen[member] ?? 0) + 1;
      const isNow = {
        Add:
          excel.workbook.sheets.length === 2 && seen.EnableEvents === 1 && !members.includes("EnableEvents"),
        suspend: seen.EnableEvents === 2,
        whileSuspended: !excel.session.events.enabled,
        Unprotect: seen.Unprotect === 1,
        deleteSheet: seen.Delete === 2,
      }[moment];
      if (struck || !isNow) return undefined;
      struck = true;
      return fault;
    };
    await check(excel);
    expect(struck).toBe(true);
    expect(stateOf(excel)).toEqual(before);
  });

  test("names the sheet that it could not remove", async () => {
    const excel = await openOnSecondSheet();
    const { report } = await check(excel, ({ fraction }) => (excel.workbook.readOnly = fraction > 0.9));
    expect(report).toContain(`Delete the sheet "${excel.workbook.sheets[2].name}".`);
  });
});
