import { Checkbox, Link } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import { select } from "../../excel/model/references";
import type { RuleView, SearchView } from "../../rules/wording/views";
import { useLayout } from "../parts/layout";
import { Notice } from "../parts/Notice";
import { Paged } from "../parts/Paged";
import { Subscreen } from "../parts/Subscreen";
import { useAction } from "../parts/useAction";
import { StatusLine } from "../rules/StatusLine";
import { useServices } from "../services";
import { closeUp, wholeSpan } from "./closeUp";
import { TrialPlot } from "./TrialPlot";
import { TrialTable } from "./TrialTable";

function Trials({ search }: { search: SearchView | undefined }): ReactElement {
  const layout = useLayout();
  const [plotAll, setPlotAll] = useState(false);
  if (!search?.trials.length) return <p className={layout.note}>No values were tried.</p>;
  const [near, whole] = [closeUp(search), wholeSpan(search)];
  return (
    <>
      <TrialPlot search={search} span={plotAll ? whole : near} />
      {(near.from > whole.from || near.to < whole.to) && (
        <Checkbox
          label={`Plot all ${search.trials.length} trials`}
          checked={plotAll}
          onChange={(_, { checked }) => setPlotAll(checked === true)}
        />
      )}
      <TrialTable search={search} />
    </>
  );
}

/** What a search did. Failed rows and scenarios are listed, and each has a plot of its own. */
export function SearchScreen({ rule, onBack }: { rule: RuleView; onBack(): void }): ReactElement {
  const layout = useLayout();
  const { rules } = useServices();
  const action = useAction();
  const [chosen, setChosen] = useState<number>();
  const { status } = rule;
  const failed = status.kind === "failed" ? status.failed : [];
  const shownFailure = failed.find(({ index }) => index === chosen) ?? failed[0];
  const search = rules.search(rule.id, shownFailure);

  if (status.kind === "failed" && status.cells > 1 && shownFailure?.index !== chosen) {
    return (
      <Subscreen
        title={rule.kind === "answerTable" ? "Scenarios with no answer" : "Rows not met"}
        onBack={onBack}
      >
        {rule.kind === "goalSeek" && <StatusLine status={status} message={rule} />}
        <Paged items={failed} pageSize={25}>
          {(rows) => (
            <ul className={`${layout.stack} ${layout.list}`}>
              {rows.map((row) => {
                const { title, sentence } = rules.search(rule.id, row) ?? {};
                const open = (): void => {
                  setChosen(row.index);
                  action.run(() => select(row.changing));
                };
                return (
                  <li key={row.index}>
                    <Link as="button" onClick={open}>
                      {title}
                    </Link>
                    <p className={layout.note}>{sentence}</p>
                  </li>
                );
              })}
            </ul>
          )}
        </Paged>
      </Subscreen>
    );
  }
  const isRow = chosen !== undefined && shownFailure !== undefined;
  return (
    <Subscreen
      title={
        search && (isRow || rule.kind === "answerTable")
          ? `Trials for ${search.title}`
          : rule.name || rule.purpose
      }
      onBack={isRow ? () => setChosen(undefined) : onBack}
    >
      <StatusLine
        status={status}
        message={search?.sentence ? { sentence: search.sentence, advice: search.advice } : rule}
      />
      <Notice intent="error">{action.error}</Notice>
      <Trials search={search} />
    </Subscreen>
  );
}
