import { Button, Card, Link, makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { select } from "../../excel/model/references";
import { formatPlace, type Draft } from "../../rules/forms/drafts";
import type { Role } from "../../rules/store/anchors";
import type { RuleView } from "../../rules/wording/views";
import { useLayout } from "../parts/layout";
import { Notice } from "../parts/Notice";
import { useAction } from "../parts/useAction";
import { useServices } from "../services";
import { RuleMenu } from "./RuleMenu";
import { StatusLine } from "./StatusLine";

const ROLE_LABELS: Partial<Record<Role, string>> = {
  target: "Target",
  changing: "Changing",
  goal: "Goal",
  watched: "Watched",
  stamp: "Stamps",
  sheet: "Sheet",
};

const useStyles = makeStyles({
  card: { rowGap: tokens.spacingVerticalS, overflow: "visible" },
  top: {
    display: "grid",
    gridTemplateColumns: "1fr auto",
    alignItems: "start",
    columnGap: tokens.spacingHorizontalXS,
  },
  link: { fontSize: tokens.fontSizeBase200, minHeight: "24px" },
});

interface Props {
  rule: RuleView;
  onEdit(draft: Draft): void;
  onDelete(): void;
  onShowSearch(): void;
}

export function RuleCard({ rule, onEdit, onDelete, onShowSearch }: Props): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  const { rules } = useServices();
  const action = useAction();
  const { id, status, draft } = rule;
  const button = (label: string, onClick: () => void): ReactElement => (
    <Button size="small" onClick={onClick}>
      {label}
    </Button>
  );

  return (
    <Card appearance="outline" className={styles.card} aria-labelledby={`rule-${id}`}>
      <div className={styles.top}>
        <div>
          <h3 id={`rule-${id}`} className={layout.subheading}>
            {rule.name || rule.purpose}
          </h3>
          {rule.name && <p className={layout.note}>{rule.purpose}</p>}
          <div className={layout.row} style={{ rowGap: 0 }}>
            {rule.sheet && <span className={layout.note}>{rule.sheet}</span>}
            {rule.ranges.map(({ role, place }) => (
              <Link
                key={role}
                as="button"
                className={styles.link}
                onClick={() => action.run(() => select(place))}
              >
                {ROLE_LABELS[role]} {formatPlace(place, place.sheet !== rule.sheet)}
              </Link>
            ))}
          </div>
        </div>
        <RuleMenu rule={rule} action={action} onEdit={onEdit} onDelete={onDelete} />
      </div>
      <StatusLine status={status} message={rule} />
      <Notice intent="error">{action.error}</Notice>
      {rule.kind === "goalSeek" && status.kind !== "blocked" && (
        <div className={layout.row}>
          {status.kind === "solving"
            ? button("Stop", () => rules.stop())
            : button("Solve now", () => rules.solveNow(id))}
          {rule.hasSearch && button(status.kind === "failed" ? "Show why" : "Show trials", onShowSearch)}
          {rule.canAcceptNearest && button("Accept nearest", () => action.run(() => rules.acceptNearest(id)))}
          {rule.once &&
            draft?.kind === "goalSeek" &&
            button("Keep it solved", () => onEdit({ ...draft, once: false }))}
        </div>
      )}
    </Card>
  );
}
