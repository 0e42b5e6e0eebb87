import type { ReactElement, ReactNode } from "react";
import type { Report } from "../../convert";
import { useLayout } from "../parts/layout";
import { Notice } from "../parts/Notice";
import { Comparisons, Notes } from "./Findings";

/** `children` follow the summary. */
export function ReportPanel({ report, children }: { report: Report; children: ReactNode }): ReactElement {
  const layout = useLayout();
  const { status, differences } = report;
  const clean = status === "finished" && differences.length === 0;
  return (
    <>
      <Notice intent={clean ? "success" : status === "failed" ? "error" : "warning"}>{report.summary}</Notice>
      {children}
      <Notes notes={report.warnings} intent="warning" title="Worth a look" />
      {differences.length > 0 && <h3 className={layout.subheading}>Values that differ</h3>}
      <Comparisons comparisons={differences} pageSize={20} />
      <Notes notes={report.skipped} intent="info" title="Left as it was" />
    </>
  );
}
