import { Checkbox, Divider } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import type { AnswerTableDraft } from "../../rules/forms/drafts";
import { TextField } from "./TextField";
import type { Form } from "./useForm";

/** The scenarios of an answer table, and where their answers go. */
export function AnswerTableFields({ form }: { form: Form<AnswerTableDraft> }): ReactElement {
  const { secondInput, secondValues, onRequest } = form.draft;
  const [twoWay, setTwoWay] = useState(secondInput !== "" || secondValues !== "");
  function chooseTwoWay(checked: boolean): void {
    setTwoWay(checked);
    if (!checked) form.set({ secondInput: "", secondValues: "" });
  }
  return (
    <>
      <Divider alignContent="start">Scenarios</Divider>
      <TextField
        form={form}
        field="input"
        label="Input cell"
        hint="The cell to vary. It may be the goal's."
        cells
      />
      <TextField
        form={form}
        field="values"
        label="Values"
        hint="The row or column that lists what to try."
        cells
      />
      <Checkbox
        label="Vary a second input too"
        checked={twoWay}
        onChange={(_, { checked }) => chooseTwoWay(checked === true)}
      />
      {twoWay && (
        <>
          <TextField form={form} field="secondInput" label="Second input cell" cells />
          <TextField
            form={form}
            field="secondValues"
            label="Second values"
            hint="They run across the table."
            cells
          />
        </>
      )}
      <TextField
        form={form}
        field="answers"
        label="Answers"
        hint={
          twoWay
            ? "Empty cells: a row for each value, and a column for each second value."
            : "Empty cells, one for each value."
        }
        cells
      />
      <Checkbox
        label="Refresh only on request"
        checked={onRequest}
        onChange={(_, { checked }) => form.set({ onRequest: checked === true })}
      />
    </>
  );
}
