import { Button, Textarea } from "@fluentui/react-components";
import { useRef, useState, type ReactElement } from "react";
import type { SelfCheck } from "../../selfCheck";
import { useLayout } from "../parts/layout";
import { Notice } from "../parts/Notice";
import { useAction } from "../parts/useAction";
import { Working } from "../parts/Working";
import { useServices } from "../services";

export function SelfCheckPanel(): ReactElement {
  const layout = useLayout();
  const { checkThisExcel } = useServices();
  const action = useAction();
  const [progress, setProgress] = useState<{ text: string; fraction: number }>();
  const [result, setResult] = useState<SelfCheck>();
  const [copyNote, setCopyNote] = useState<string>();
  const report = useRef<HTMLTextAreaElement>(null);

  async function check(): Promise<void> {
    setResult(undefined);
    setCopyNote(undefined);
    setResult(await checkThisExcel(setProgress));
  }

  async function copy(text: string): Promise<void> {
    report.current?.select();
    try {
      await navigator.clipboard.writeText(text);
      setCopyNote("Copied.");
    } catch {
      // Excel on the web keeps the clipboard from add-ins.
      setCopyNote("The report is selected. Press Ctrl+C, or ⌘C, to copy it.");
    }
  }

  const allWell = result?.findings.every(({ status }) => status === "ok" || status === "differs");
  return (
    <>
      <h2 className={layout.heading}>This Excel</h2>
      <p className={layout.note}>
        Tries what Backsolve assumes about Excel on a scratch sheet, which it then removes. The report holds
        none of your data. Excel’s undo list is cleared.
      </p>
      <div className={layout.row}>
        <Button disabledFocusable={action.busy} onClick={() => action.run(check)}>
          Check this Excel
        </Button>
      </div>
      {action.busy && progress && <Working {...progress} />}
      <Notice intent="error">{action.error}</Notice>
      <Notice intent={allWell ? "success" : "warning"}>{result?.summary}</Notice>
      {result && (
        <>
          <Textarea
            ref={report}
            aria-label="Report"
            readOnly
            rows={10}
            resize="vertical"
            value={result.report}
            textarea={{ className: layout.code }}
          />
          <div className={layout.row}>
            <Button onClick={() => void copy(result.report)}>Copy report</Button>
            <span role="status" className={layout.note}>
              {copyNote}
            </span>
          </div>
        </>
      )}
    </>
  );
}
