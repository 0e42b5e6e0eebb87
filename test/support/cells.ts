/** The cells of `count` rows, from row 1 on. `row` gives one row's cells by column. */
export function rowsOf(count, row) {
  const entries = Array.from({ length: count }, (_, index) =>
    Object.entries(row(index + 1)).map(([column, entry]) => [column + (index + 1), entry]),
  );
  return Object.fromEntries(entries.flat());
}
