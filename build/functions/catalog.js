import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const FAMILIES = fileURLToPath(new URL("../../src/functions/families", import.meta.url));
const MAX_SHOWN_ARGUMENTS = 8;

export function familyFiles() {
  const names = readdirSync(FAMILIES).filter((name) => name.endsWith(".ts"));
  return names.sort().map((name) => path.join(FAMILIES, name));
}

const textOf = (node) => (ts.getTextOfJSDocComment(node?.comment) ?? "").replace(/\s*\n\s*/g, " ").trim();

function tagTexts(declaration, name) {
  const tags = ts.getJSDocTags(declaration).filter((tag) => tag.tagName.text.toLowerCase() === name);
  return tags.map(textOf);
}

function describeArgument(parameter) {
  const [tag] = ts.getJSDocParameterTags(parameter);
  const dimensions = (parameter.type?.getText() ?? "").split("[]").length - 1;
  return {
    name: parameter.name.getText(),
    description: textOf(tag),
    optional: Boolean(tag?.isBracketed || parameter.questionToken || parameter.initializer),
    repeating: dimensions % 2 === 1,
  };
}

function signatureOf(name, args) {
  const written = args.map((arg) => {
    if (arg.repeating) return `${arg.name}, …`;
    return arg.optional ? `[${arg.name}]` : arg.name;
  });
  const shown =
    written.length > MAX_SHOWN_ARGUMENTS ? [...written.slice(0, 2), "…", written.at(-1)] : written;
  return `${name}(${shown.join(", ")})`;
}

function describeFunction(declaration, family) {
  const texts = (tag) => tagTexts(declaration, tag);
  // The tag may give an id, or an id and a name.
  const name = (texts("customfunction")[0].split(" ").at(-1) || declaration.name.text).toUpperCase();
  const args = declaration.parameters
    .filter((parameter) => !parameter.type?.getText().startsWith("CustomFunctions."))
    .map(describeArgument);
  const [[formula], [result]] = [texts("example"), texts("result")];
  if (!formula || !result) throw new Error(`${name} needs an @example and its @result in its JSDoc.`);
  return {
    name,
    family,
    signature: signatureOf(name, args),
    description: textOf(declaration.jsDoc[0]),
    arguments: args,
    example: { given: texts("given"), formula, result },
    notes: texts("note"),
    volatile: texts("volatile").length > 0,
  };
}

/** Every worksheet function as its JSDoc describes it. The shape is `Catalog` in src/excel/catalog.ts. */
export function readCatalog() {
  return familyFiles().flatMap((file) => {
    const family = path.basename(file, ".ts").replace(/^vba$|^./, (start) => start.toUpperCase());
    const source = ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true);
    return source.statements
      .filter((node) => ts.isFunctionDeclaration(node) && tagTexts(node, "customfunction").length > 0)
      .map((declaration) => describeFunction(declaration, family));
  });
}
