import { groupBy } from "../../excel/send";
import { formulaCount, isLegacyArray, locate, rewriteFinding, type Finding, type Scan } from "../findings";
import type { BlockedFunction, Comparison, FunctionPreview, Note, Preview } from "../types";
import type { Convertible, VbaFunction } from "../vbaFunctions";
import { locationsOf, noteOf, obstaclesIn, toNotes, type Remark } from "../wording/notes";
import { describeCalls, describeChain, describePreview } from "../wording/sentences";

const MAX_EXAMPLES = 5;

/** From here on, a chain keeps the user waiting for five seconds. */
const LONG_CHAIN = 10;

/** One call. */
interface Use {
  vba: VbaFunction;
  finding: Finding;
}

const findingsOf = (uses: Use[]): Finding[] => [...new Set(uses.map(({ finding }) => finding))];
const countFormulas = (findings: Finding[]): number =>
  findings.reduce((sum, one) => sum + formulaCount(one), 0);
const countCalls = (uses: Use[]): number => countFormulas(uses.map(({ finding }) => finding));
const describeUses = (uses: Use[]): string =>
  describeCalls(countCalls(uses), countFormulas(findingsOf(uses)));

function exampleOf(finding: Finding, vba: Convertible): Comparison {
  const own = finding.calls.filter((call) => call.vba === vba);
  return {
    location: locate(finding.site),
    before: isLegacyArray(finding) ? `{${finding.formula}}` : finding.formula,
    after: rewriteFinding(finding, own),
  };
}

function previewFunction(vba: Convertible, uses: Use[]): FunctionPreview {
  const findings = findingsOf(uses);
  const remarks = findings.flatMap(({ site, warnings }) =>
    warnings.filter(([concerned]) => concerned === vba).map(([, warning]): Remark => [warning, site]),
  );
  return {
    name: vba.name,
    source: vba.becomes.ownName === undefined ? "catalog" : "own",
    becomes: vba.becomes.name,
    isOptional: vba.isOptional ?? false,
    calls: countCalls(uses),
    countText: describeUses(uses),
    examples: findings.slice(0, MAX_EXAMPLES).map((finding) => exampleOf(finding, vba)),
    warnings: [...(vba.caveat ? [noteOf(vba.caveat)] : []), ...toNotes(remarks)],
  };
}

function warningsAbout({ longestChain: chain, dataTables }: Scan): Note[] {
  if (!chain) return [];
  return [
    ...(chain.links >= LONG_CHAIN ? [noteOf(describeChain(chain.links), [chain.site])] : []),
    ...toNotes(dataTables.map((site) => ["dataTable", site])),
  ];
}

export function previewOf(scan: Scan): Preview {
  const uses = scan.findings
    .flatMap((finding) => finding.calls.map(({ vba }) => ({ vba, finding })))
    .filter(({ vba, finding }) => !vba.becomes || !finding.obstacle);
  const functions: FunctionPreview[] = [];
  const blocked: BlockedFunction[] = [];
  for (const group of groupBy(uses, ({ vba }) => vba)) {
    const vba = group[0]?.vba;
    if (vba?.becomes) functions.push(previewFunction(vba, group));
    else if (vba) {
      const { name, reason, module, line } = vba;
      const locations = locationsOf(findingsOf(group).map(({ site }) => site));
      blocked.push({
        name,
        reason,
        module,
        line,
        calls: countCalls(group),
        countText: describeUses(group),
        locations,
      });
    }
  }
  for (const list of [functions, blocked])
    list.sort((a, b) => b.calls - a.calls || a.name.localeCompare(b.name));
  const due = uses.filter(({ vba }) => vba.becomes);
  return {
    summary: describePreview(
      due.length > 0 ? describeUses(due) : undefined,
      blocked.length,
      scan.findings.length > 0,
    ),
    functions,
    blocked,
    warnings: functions.length > 0 ? warningsAbout(scan) : [],
    notConverted: toNotes(scan.findings.flatMap(obstaclesIn)),
  };
}
