import { makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { SearchView } from "../../rules/wording/views";
import { Paged } from "../parts/Paged";

const useStyles = makeStyles({
  table: {
    width: "100%",
    borderCollapse: "collapse",
    fontSize: tokens.fontSizeBase200,
    fontVariantNumeric: "tabular-nums",
    "& th, & td": {
      textAlign: "right",
      padding: "2px 4px",
      borderBottom: `1px solid ${tokens.colorNeutralStroke3}`,
    },
    "& td:first-child, & th:first-child": { textAlign: "left", whiteSpace: "nowrap" },
  },
  marked: { fontWeight: tokens.fontWeightSemibold, backgroundColor: tokens.colorNeutralBackground3 },
});

export function TrialTable({ search }: { search: SearchView }): ReactElement {
  const styles = useStyles();
  const isMet = search.marks[0]?.role === "answer";
  const xs = search.changingFormat.list(search.trials.map(({ x }) => x));
  const ys = search.targetFormat.list(
    search.trials.map(({ y }) => y ?? search.goal),
    isMet ? undefined : search.goal,
  );
  return (
    <Paged items={search.trials} pageSize={25}>
      {(trials) => (
        <table className={styles.table} aria-label="Trials">
          <thead>
            <tr>
              <th scope="col">Trial</th>
              <th scope="col">{search.changing}</th>
              <th scope="col">{search.target}</th>
            </tr>
          </thead>
          <tbody>
            {trials.map(({ x, y }, at) => (
              <tr
                key={at}
                className={search.marks.some(({ point }) => point.x === x) ? styles.marked : undefined}
              >
                <td>{at + 1}</td>
                <td>{xs[at]}</td>
                <td>{y === null ? "no number" : ys[at]}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Paged>
  );
}
