/** A string or a quoted sheet name, to be left alone; or a word with a prefix that only the file has. */
const QUOTED_OR_PREFIXED = /"[^"]*"|'[^']*'|(?<![\w.])(_xl[\w.]+)/g;

function withoutPrefix(word: string): string {
  if (word === "_xlfn.SINGLE") return "@";
  return word.replace(/^(_xl(fn|ws|pm|op|udf|l)\.)+/, "").replace(/^_xldudf_([^_]+)_/, "$1.");
}

/** A formula as Excel shows it: `_xlfn.IFS(…)` becomes `=IFS(…)`, and `_xldudf_UDF_USER()` `=UDF.USER()`. */
export function asShown(stored: string): string {
  return `=${stored.replace(QUOTED_OR_PREFIXED, (match, word?: string) => (word ? withoutPrefix(word) : match))}`;
}
