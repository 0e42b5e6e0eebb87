import {
  AccordionHeader,
  AccordionItem,
  AccordionPanel,
  Link,
  makeStyles,
  tokens,
} from "@fluentui/react-components";
import { type ReactElement } from "react";
import type { CatalogEntry } from "../../excel/catalog";
import { useLayout } from "../parts/layout";
import { InsertButton } from "./InsertButton";

const useStyles = makeStyles({
  header: { paddingInline: 0, paddingBlock: tokens.spacingVerticalXS, textAlign: "start" },
  panel: { margin: `0 0 ${tokens.spacingVerticalM} 28px` },
  example: {
    padding: tokens.spacingHorizontalS,
    borderRadius: tokens.borderRadiusMedium,
    backgroundColor: tokens.colorNeutralBackground3,
  },
});

export function FunctionItem({ entry }: { entry: CatalogEntry }): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  const { name, example } = entry;

  return (
    <AccordionItem value={name}>
      <AccordionHeader as="h3" button={{ className: styles.header }}>
        <span className={layout.tight} style={{ gap: 0 }}>
          <span className={layout.subheading}>{name}</span>
          <span className={layout.note}>{entry.description}</span>
        </span>
      </AccordionHeader>
      <AccordionPanel className={styles.panel}>
        <div className={layout.stack}>
          <code className={layout.code}>UDF.{entry.signature}</code>
          <div className={layout.tight}>
            {entry.arguments.map((argument) => (
              <p key={argument.name} className={layout.note}>
                <b>{argument.name}</b> {argument.description}
              </p>
            ))}
            {entry.notes.map((note) => (
              <p key={note} className={layout.note}>
                {note}
              </p>
            ))}
          </div>
          <div className={`${layout.tight} ${styles.example}`}>
            {example.given.length > 0 && <p className={layout.note}>{example.given.join(" ")}</p>}
            <code className={layout.code}>{example.formula}</code>
            <p className={layout.note}>Result: {example.result}</p>
          </div>
          <InsertButton name={name} formula={() => example.formula}>
            <Link
              href={`help.html#${name.toLowerCase()}`}
              target="_blank"
              rel="noreferrer"
              aria-label={`Help on ${name}`}
            >
              Help
            </Link>
          </InsertButton>
        </div>
      </AccordionPanel>
    </AccordionItem>
  );
}
