import { Button, Card } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Macros } from "../../convert";
import { useLayout } from "../parts/layout";
import { Notice } from "../parts/Notice";
import { Paged } from "../parts/Paged";

interface Props {
  macros: Macros | "needsConsent";
  isBusy: boolean;
  onTry(): void;
  onAccept(id: string): void;
}

export function MacrosPanel({ macros, isBusy, onTry, onAccept }: Props): ReactElement {
  const layout = useLayout();
  if (macros === "needsConsent") {
    return (
      <>
        <h3 className={layout.subheading}>Macros</h3>
        <p className={layout.text}>
          Macros and buttons are not converted, but a Goal Seek or timestamp macro can become a rule. To find
          those, Backsolve runs each macro without letting it change anything.
        </p>
        <div className={layout.row}>
          <Button disabled={isBusy} onClick={onTry}>
            Try out the macros
          </Button>
        </div>
      </>
    );
  }
  const { offers, otherMacros } = macros;
  return (
    <>
      {offers.length > 0 && <h3 className={layout.subheading}>Macros that can become rules</h3>}
      {offers.map(({ id, macro, text, notes, accepted, problems }) => (
        <Card key={id} appearance="outline" size="small">
          <h4 className={layout.subheading}>{macro}</h4>
          <p className={layout.text}>{text}</p>
          {notes.map((note) => (
            <p key={note} className={layout.note}>
              {note}
            </p>
          ))}
          <Notice intent="error">{problems.join(" ")}</Notice>
          <div className={layout.row} aria-live="polite">
            <Button size="small" disabledFocusable={isBusy || accepted} onClick={() => onAccept(id)}>
              Make this rule
            </Button>
            {accepted && <span>Made. It is under Rules.</span>}
          </div>
        </Card>
      ))}
      {otherMacros.length > 0 && (
        <>
          <h3 className={layout.subheading}>Macros that are not converted</h3>
          <p className={layout.text}>These run only in an Excel that runs VBA.</p>
        </>
      )}
      <Paged items={otherMacros} pageSize={10}>
        {(shown) =>
          shown.map(({ name, reason }) => (
            <div key={name + reason}>
              <p className={`${layout.code} ${layout.text}`}>{name}</p>
              <p className={layout.note}>{reason}</p>
            </div>
          ))
        }
      </Paged>
    </>
  );
}
