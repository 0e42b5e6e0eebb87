import type { ReactElement } from "react";
import type { Report } from "../../convert";
import { useLayout } from "../parts/layout";
import { Notice } from "../parts/Notice";
import { Comparisons, Notes } from "./Findings";

export function ReportPanel({ report }: { report: Report }): ReactElement {
  const layout = useLayout();
  const { status, differences } = report;
  const clean = status === "finished" && differences.length === 0;
  return (
    <>
      <Notice intent={clean ? "success" : status === "failed" ? "error" : "warning"}>{report.summary}</Notice>
      {differences.length > 0 && <h3 className={layout.subheading}>Values that differ</h3>}
      <Comparisons comparisons={differences} pageSize={20} />
      <Notes notes={report.warnings} intent="warning" title="Worth a look" />
      <Notes notes={report.skipped} intent="info" title="Left as it was" />
    </>
  );
}
