import { makeStyles, ProgressBar, tokens } from "@fluentui/react-components";
import {
  ArrowSync16Regular,
  CheckmarkCircle16Filled,
  Clock16Regular,
  ErrorCircle16Filled,
  Eye16Regular,
  PauseCircle20Regular,
  Warning16Filled,
  type FluentIcon,
} from "@fluentui/react-icons";
import type { ReactElement } from "react";
import type { Status } from "../../rules/status";
import type { Message } from "../../rules/wording/message";
import { useLayout } from "../parts/layout";

const NEUTRAL = tokens.colorNeutralForeground3;

const LOOKS: Record<Status["kind"], [FluentIcon, color: string]> = {
  met: [CheckmarkCircle16Filled, tokens.colorStatusSuccessForeground1],
  watching: [Eye16Regular, tokens.colorStatusSuccessForeground1],
  failed: [ErrorCircle16Filled, tokens.colorStatusDangerForeground1],
  blocked: [Warning16Filled, tokens.colorStatusWarningForeground1],
  checking: [ArrowSync16Regular, NEUTRAL],
  solving: [ArrowSync16Regular, NEUTRAL],
  paused: [PauseCircle20Regular, NEUTRAL],
  afterUndo: [Clock16Regular, NEUTRAL],
  coauthorEdited: [Clock16Regular, NEUTRAL],
  outOfDate: [Clock16Regular, NEUTRAL],
};

const useStyles = makeStyles({
  line: { display: "grid", gridTemplateColumns: "16px 1fr", columnGap: tokens.spacingHorizontalS },
  icon: { width: "16px", height: "16px", marginTop: "2px" },
});

export function StatusLine({ status, message }: { status: Status; message: Message }): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  const [Icon, color] = LOOKS[status.kind];
  const progress = status.kind === "solving" ? status.progress : undefined;
  return (
    <div className={styles.line}>
      <Icon className={styles.icon} style={{ color }} />
      {/* A screen reader waits for the outcome, and is spared the count of trials. */}
      <div className={layout.tight} role="status" aria-busy={progress !== undefined}>
        <p className={layout.text}>{message.sentence}</p>
        {message.advice && <p className={layout.note}>{message.advice}</p>}
        {progress && (
          <ProgressBar
            aria-label="Progress"
            value={progress.cellsDone > 0 ? progress.cellsDone / progress.cells : undefined}
          />
        )}
      </div>
    </div>
  );
}
