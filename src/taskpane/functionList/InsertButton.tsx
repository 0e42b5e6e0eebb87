import { Button } from "@fluentui/react-components";
import { useState, type ReactElement, type ReactNode } from "react";
import { insertFormula } from "../../excel/insertFormula";
import { formatPlace } from "../../rules/forms/drafts";
import { useLayout } from "../parts/layout";
import { Notice } from "../parts/Notice";
import { useAction } from "../parts/useAction";

interface Props {
  name: string;
  formula(): string | Promise<string>;
  /** It stands beside the button. */
  children: ReactNode;
}

/** Puts an example of a function into the selected cell, and says how that went. */
export function InsertButton({ name, formula, children }: Props): ReactElement {
  const layout = useLayout();
  const action = useAction();
  const [outcome, setOutcome] = useState<{ cell: string; inserted: boolean }>();

  async function insert(): Promise<void> {
    setOutcome(undefined);
    const { cell, inserted } = await insertFormula(await formula());
    setOutcome({ inserted, cell: formatPlace(cell, false) });
  }

  return (
    <>
      <div className={layout.row}>
        <Button
          size="small"
          aria-label={`Insert ${name}`}
          disabledFocusable={action.busy}
          onClick={() => action.run(insert)}
        >
          Insert
        </Button>
        {children}
      </div>
      <Notice intent="error">{action.error}</Notice>
      <Notice intent={outcome?.inserted ? "success" : "warning"}>
        {outcome &&
          (outcome.inserted
            ? `The example is in ${outcome.cell}. Edit its arguments there.`
            : `${outcome.cell} is not empty. Select an empty cell first.`)}
      </Notice>
    </>
  );
}
