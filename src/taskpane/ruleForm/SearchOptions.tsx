import {
  Accordion,
  AccordionHeader,
  AccordionItem,
  AccordionPanel,
  Checkbox,
  Field,
  makeStyles,
  Radio,
  RadioGroup,
  tokens,
} from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import type { AnswerTableDraft, GoalSeekDraft } from "../../rules/forms/drafts";
import { useLayout } from "../parts/layout";
import { TextField } from "./TextField";
import type { Form } from "./useForm";

export type SearchForm = Form<GoalSeekDraft | AnswerTableDraft>;

const OPTIONS = ["relation", "min", "max", "step", "tolerance", "resetValue"] as const;

const RELATION_HINTS: Record<string, string> = {
  atLeast: "Finds the value at the edge where the target is on or above the goal.",
  atMost: "Finds the value at the edge where the target is on or below the goal.",
};

const useStyles = makeStyles({
  pairs: {
    display: "grid",
    gridTemplateColumns: "1fr 1fr",
    alignItems: "start",
    gap: tokens.spacingHorizontalM,
  },
});

/** What most searches do without, folded away until it is used. */
export function SearchOptions({ form }: { form: SearchForm }): ReactElement {
  const layout = useLayout();
  const styles = useStyles();
  const { draft } = form;
  const [opened, setOpened] = useState(draft.alwaysReset || OPTIONS.some((field) => draft[field]));
  const open = opened || OPTIONS.some((field) => form.problem(field));
  return (
    <Accordion collapsible openItems={open ? ["options"] : []} onToggle={() => setOpened(!open)}>
      <AccordionItem value="options">
        <AccordionHeader button={{ style: { paddingInline: 0 } }}>Options</AccordionHeader>
        <AccordionPanel style={{ margin: 0 }}>
          <div className={layout.stack}>
            <Field label="Meet the goal" hint={RELATION_HINTS[draft.relation]}>
              <RadioGroup
                layout="horizontal"
                style={{ flexWrap: "wrap" }}
                value={draft.relation}
                onChange={(_, { value }) => form.set({ relation: value })}
              >
                <Radio value="" label="Exactly" />
                <Radio value="atLeast" label="At least" />
                <Radio value="atMost" label="At most" />
              </RadioGroup>
            </Field>
            <div className={styles.pairs}>
              <TextField
                form={form}
                field="min"
                label="Minimum"
                placeholder="None"
                hint="A value or a cell."
                cells
              />
              <TextField
                form={form}
                field="max"
                label="Maximum"
                placeholder="None"
                hint="A value or a cell."
                cells
              />
              <TextField form={form} field="step" label="Step" placeholder="None" hint="1 for whole units." />
              <TextField
                form={form}
                field="tolerance"
                label="Tolerance"
                placeholder="Automatic"
                hint="How near is met."
              />
            </div>
            <TextField
              form={form}
              field="resetValue"
              label="Reset value"
              placeholder="0"
              hint="Where to start when the last answer leads nowhere."
            />
            <Checkbox
              label="Always start from the reset value"
              checked={draft.alwaysReset}
              onChange={(_, { checked }) => form.set({ alwaysReset: checked === true })}
            />
          </div>
        </AccordionPanel>
      </AccordionItem>
    </Accordion>
  );
}
