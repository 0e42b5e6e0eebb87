import { groupBy } from "../excel/send";
import { isLegacyArray, locate, sizeOf, type Finding, type Scan } from "./findings";
import { rewriteCalls } from "./formula/rewrite";
import { obstaclesIn, toNotes, type Remark } from "./notes";
import { describeCalls, describePreview } from "./sentences";
import type { Comparison, FunctionPreview, Preview } from "./types";
import type { Convertible } from "./vbaFunctions";

const MAX_EXAMPLES = 5;

interface Use {
  vba: Convertible;
  finding: Finding;
}

function exampleOf({ site, formula, calls }: Finding, vba: Convertible): Comparison {
  const own = calls.filter((call) => call.vba === vba);
  return {
    location: locate(site),
    before: isLegacyArray(site) ? `{${formula}}` : formula,
    after: rewriteCalls(formula, own, sizeOf(site)),
  };
}

function previewFunction(vba: Convertible, uses: Use[]): FunctionPreview {
  const findings = [...new Set(uses.map((use) => use.finding))];
  const remarks = findings.flatMap(({ site, warnings }) =>
    warnings.filter(([name]) => name === vba.name).map(([, warning]): Remark => [warning, site]),
  );
  return {
    name: vba.name,
    becomes: vba.becomes.name,
    calls: uses.length,
    countText: describeCalls(uses.length, findings.length),
    examples: findings.slice(0, MAX_EXAMPLES).map((finding) => exampleOf(finding, vba)),
    warnings: toNotes(remarks),
  };
}

export function previewOf({ findings }: Scan): Preview {
  const uses = findings.flatMap((finding) =>
    finding.calls.flatMap(({ vba }): Use[] => (vba.becomes && !finding.obstacle ? [{ vba, finding }] : [])),
  );
  const functions = groupBy(uses, (use) => use.vba)
    .flatMap((group) => (group[0] ? previewFunction(group[0].vba, group) : []))
    .sort((a, b) => b.calls - a.calls || a.name.localeCompare(b.name));
  const notConverted = toNotes(findings.flatMap(obstaclesIn));
  const formulas = new Set(uses.map((use) => use.finding)).size;
  return {
    summary: describePreview(uses.length, formulas, notConverted.length > 0),
    functions,
    notConverted,
  };
}
