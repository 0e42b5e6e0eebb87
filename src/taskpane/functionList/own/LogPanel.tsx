import { Button, makeStyles, tokens } from "@fluentui/react-components";
import { useEffect, useRef, type ReactElement } from "react";
import type { LogLine } from "../../../ownFunctions/types";
import { useLayout } from "../../parts/layout";

const useStyles = makeStyles({
  lines: {
    maxHeight: "160px",
    overflowY: "auto",
    padding: tokens.spacingHorizontalS,
    borderRadius: tokens.borderRadiusMedium,
    backgroundColor: tokens.colorNeutralBackground3,
  },
});

/** What MsgBox and Debug.Print wrote. */
export function LogPanel({ log, onClear }: { log: LogLine[]; onClear(): void }): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  const lines = useRef<HTMLDivElement>(null);
  useEffect(() => void lines.current?.scrollTo(0, lines.current.scrollHeight), [log]);
  return (
    <div className={layout.tight}>
      <div className={layout.spread}>
        <h3 id="own-log" className={layout.subheading}>
          Log
        </h3>
        <Button size="small" appearance="subtle" aria-label="Clear the log" onClick={onClear}>
          Clear
        </Button>
      </div>
      <div
        ref={lines}
        role="log"
        aria-live="off"
        aria-labelledby="own-log"
        tabIndex={0}
        className={styles.lines}
      >
        {log.map(({ id, cell, source, text }) => (
          <div key={id} className={layout.code}>
            <span className={layout.note}>{source === "MsgBox" ? `${cell}, MsgBox:` : `${cell}:`}</span>{" "}
            {text}
          </div>
        ))}
      </div>
    </div>
  );
}
