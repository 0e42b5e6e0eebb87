import { makeStyles, Spinner, tokens, typographyStyles } from "@fluentui/react-components";
import { useSyncExternalStore, type ReactElement } from "react";
import { onWaitingChange, waitingFor, type WaitReason } from "../../excel/waiting";

const SENTENCES: Record<WaitReason, string> = {
  cellEdit: "Waiting for you to finish typing. Press Enter or Esc in the cell.",
  otherWorkbook: "Waiting while another workbook has the focus. Click in this one to go on.",
  functions: "Waiting for worksheet functions to deliver their results.",
  excel: "Waiting for Excel, which is busy or calculating.",
};

const useStyles = makeStyles({
  notice: {
    ...typographyStyles.caption1,
    display: "flex",
    alignItems: "center",
    gap: tokens.spacingHorizontalS,
    padding: `${tokens.spacingVerticalS} ${tokens.spacingHorizontalM}`,
    borderTop: `1px solid ${tokens.colorNeutralStroke2}`,
    backgroundColor: tokens.colorNeutralBackground3,
  },
});

/** What the add-in is waiting for. It belongs at the foot of the pane, where its coming moves no button. */
export function WaitingNotice(): ReactElement {
  const styles = useStyles();
  const reason = useSyncExternalStore(onWaitingChange, waitingFor);
  return (
    <footer>
      <div role="status">
        {reason && (
          <div className={styles.notice}>
            <Spinner size="extra-tiny" aria-hidden />
            {SENTENCES[reason]}
          </div>
        )}
      </div>
    </footer>
  );
}
