import { Link, makeStyles, MessageBar, MessageBarBody, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Comparison, Location, Note } from "../../convert";
import { select } from "../../excel/model/references";
import { useLayout } from "../parts/layout";
import { Paged } from "../parts/Paged";
import { useAction } from "../parts/useAction";

const useStyles = makeStyles({
  pair: {
    display: "grid",
    gridTemplateColumns: "auto 1fr",
    columnGap: tokens.spacingHorizontalS,
    alignItems: "baseline",
    margin: 0,
  },
  link: { minHeight: "24px" },
});

function LocationLink({ location: { label, address } }: { location: Location }): ReactElement {
  const styles = useStyles();
  const action = useAction();
  if (!address || action.error) return <span title={action.error}>{label}</span>;
  return (
    <Link as="button" className={styles.link} onClick={() => action.run(() => select(address))}>
      {label}
    </Link>
  );
}

/** Formulas or values, before and after. */
export function Comparisons({
  comparisons,
  pageSize,
}: {
  comparisons: Comparison[];
  pageSize: number;
}): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  return (
    <Paged items={comparisons} pageSize={pageSize}>
      {(shown) =>
        shown.map(({ location, before, after }) => (
          <div key={location.label}>
            <LocationLink location={location} />
            <dl className={styles.pair}>
              <dt className={layout.note}>Before</dt>
              <dd className={`${layout.code} ${layout.text}`}>{before}</dd>
              <dt className={layout.note}>After</dt>
              <dd className={`${layout.code} ${layout.text}`}>{after}</dd>
            </dl>
          </div>
        ))
      }
    </Paged>
  );
}

/** `count` is how many there are, where `locations` has only the first. */
export function Places({ locations, count = 0 }: { locations: Location[]; count?: number }): ReactElement {
  const layout = useLayout();
  return (
    <div className={layout.row} style={{ rowGap: 0 }}>
      <Paged items={locations} pageSize={4}>
        {(shown) => shown.map((location) => <LocationLink key={location.label} location={location} />)}
      </Paged>
      {count > locations.length && <span>{count.toLocaleString("en-US")} in all</span>}
    </div>
  );
}

/** Sentences, each with the places that it is about. */
export function Notes({
  notes,
  intent,
  title,
}: {
  notes: Note[];
  intent: "info" | "warning";
  title?: string;
}): ReactElement {
  const layout = useLayout();
  return (
    <>
      {title && notes.length > 0 && <h3 className={layout.subheading}>{title}</h3>}
      {notes.map(({ text, count, locations }) => (
        <MessageBar key={text} intent={intent} layout="multiline">
          <MessageBarBody>
            {text}
            <Places locations={locations} count={count} />
          </MessageBarBody>
        </MessageBar>
      ))}
    </>
  );
}
