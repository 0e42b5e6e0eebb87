import { Button, Card, Checkbox } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import type { BlockedFunction, FunctionPreview, Preview } from "../../convert";
import { useLayout } from "../parts/layout";
import { Paged } from "../parts/Paged";
import { Comparisons, Notes, Places } from "./Findings";

interface Props {
  preview: Preview;
  isBusy: boolean;
  onConvert(names: string[]): void;
}

function Blocked({ name, reason, module, line, countText, locations }: BlockedFunction): ReactElement {
  const layout = useLayout();
  return (
    <Card appearance="outline" size="small">
      <h4 className={layout.subheading}>{name}</h4>
      <p className={layout.text}>
        {module && `${module}, line ${line}: `}
        {reason}
      </p>
      <p className={layout.note}>{countText}</p>
      <Places locations={locations} />
    </Card>
  );
}

export function PreviewPanel({ preview, isBusy, onConvert }: Props): ReactElement {
  const layout = useLayout();
  const [choices, setChoices] = useState(new Map<string, boolean>());
  const isTicked = ({ name, isOptional }: FunctionPreview): boolean => choices.get(name) ?? !isOptional;
  const ticked = preview.functions.filter(isTicked).map(({ name }) => name);

  return (
    <>
      <p role="status" className={layout.subheading}>
        {preview.summary}
      </p>
      <Notes notes={preview.warnings} intent="warning" />
      {preview.functions.length > 0 && (
        <div className={layout.tight}>
          <div className={layout.row}>
            <Button
              appearance="primary"
              disabled={isBusy || ticked.length === 0}
              onClick={() => onConvert(ticked)}
            >
              Convert
            </Button>
          </div>
          {preview.consent && <p className={layout.note}>{preview.consent}</p>}
        </div>
      )}
      <Paged items={preview.functions} pageSize={20}>
        {(shown) =>
          shown.map((each) => (
            <Card key={each.name} appearance="outline" size="small">
              <Checkbox
                label={each.source === "own" ? each.name : `${each.name} → ${each.becomes}`}
                checked={isTicked(each)}
                onChange={(_, { checked }) => setChoices(new Map(choices).set(each.name, checked === true))}
              />
              <p className={layout.note}>
                {each.countText}.{" "}
                {each.source === "own" ? "Its own code will run." : "This function stands in for its code."}
              </p>
              <Comparisons comparisons={each.examples} pageSize={1} />
              <Notes notes={each.warnings} intent="warning" />
            </Card>
          ))
        }
      </Paged>
      {preview.blocked.length > 0 && <h3 className={layout.subheading}>Functions that cannot run</h3>}
      <Paged items={preview.blocked} pageSize={20}>
        {(shown) => shown.map((each) => <Blocked key={each.name} {...each} />)}
      </Paged>
      <Notes notes={preview.notConverted} intent="info" title="Cannot be converted" />
    </>
  );
}
