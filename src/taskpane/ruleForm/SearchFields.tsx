import type { ReactElement } from "react";
import { SearchOptions, type SearchForm } from "./SearchOptions";
import { TextField } from "./TextField";

/** The fields that goal seeks and answer tables share. */
export function SearchFields({ form }: { form: SearchForm }): ReactElement {
  const orColumn = form.draft.kind === "goalSeek" ? ", or a column of them" : "";
  return (
    <>
      <TextField form={form} field="target" label="Target cell" hint={`A formula${orColumn}.`} cells />
      <TextField
        form={form}
        field="goal"
        label="Goal"
        hint="A number or a date, or the cell that holds it."
        cells
      />
      <TextField
        form={form}
        field="changing"
        label="Changing cell"
        hint={`The input to adjust${orColumn}.`}
        cells
      />
      <SearchOptions form={form} />
    </>
  );
}
