import { Checkbox, Field, Radio, RadioGroup } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { getUserName } from "../../excel/devicePreferences";
import type { TimestampDraft } from "../../rules/forms/drafts";
import { TextField } from "./TextField";
import type { Form } from "./useForm";

export function TimestampFields({ form }: { form: Form<TimestampDraft> }): ReactElement {
  const { firstEditOnly, clearWithCell, onlyWhen, userColumn } = form.draft;
  const hasCondition = onlyWhen.trim() !== "";
  return (
    <>
      <TextField
        form={form}
        field="watched"
        label="Watched cells"
        hint="Such as B2:B500, B:B or Orders[Status]. Put commas between ranges that lie apart: A2:A9, D2:D9."
        cells
      />
      <TextField form={form} field="stamp" label="Stamp column" hint="Its letter, or any cell in it." cells />
      <TextField
        form={form}
        field="onlyWhen"
        label="Only when a cell becomes"
        placeholder="Anything"
        hint="Such as Done, or TRUE for a ticked box."
      />
      <Field label={hasCondition ? "Stamp" : "Stamp on"}>
        <RadioGroup
          value={firstEditOnly ? "first" : "every"}
          onChange={(_, { value }) => form.set({ firstEditOnly: value === "first" })}
        >
          <Radio value="every" label={hasCondition ? "Every time it does" : "Every edit"} />
          <Radio value="first" label={hasCondition ? "The first time only" : "The first edit only"} />
        </RadioGroup>
      </Field>
      <Checkbox
        label={`Clear the stamp when ${hasCondition ? `no watched cell in the row is “${onlyWhen.trim()}” any more` : "the row's watched cells are cleared"}`}
        checked={clearWithCell}
        onChange={(_, { checked }) => form.set({ clearWithCell: checked === true })}
      />
      <TextField
        form={form}
        field="numberFormat"
        label="Number format"
        hint="With no time in it, only the date is stored."
      />
      <TextField
        form={form}
        field="userColumn"
        label="Name column"
        placeholder="None"
        hint="Gets the name of whoever made the edit."
        cells
      />
      {userColumn.trim() !== "" && !getUserName() && (
        <TextField
          form={form}
          field="userName"
          label="Your name"
          hint="It is kept on this device, under Settings."
        />
      )}
    </>
  );
}
