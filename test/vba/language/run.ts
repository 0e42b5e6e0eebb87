import { compileProject } from "../../../src/vba/project";
import { toText, typeName } from "../../../src/vba/values/convert";

export const standard = (code, name = "Module1") => ({ name, kind: "standard", code });
export const classModule = (name, code) => ({ name, kind: "class", code });

/** A value as "Type text", and an error as "!number". */
export function shown(outcome) {
  if (!outcome.ok)
    return outcome.error.kind === "runtime" ? `!${outcome.error.number}` : outcome.error.description;
  return outcome.value === null ? "Null" : `${typeName(outcome.value)} ${toText(outcome.value)}`;
}

/** Calls the function F. */
export function call(modules, args = [], options = {}, host = undefined) {
  const project = compileProject(typeof modules === "string" ? [standard(modules)] : modules, host);
  return project.call(project.find("F"), args, options);
}

/** Runs statements, one to each " | ", as the body of F, and gives its result as text. */
export function run(body, rest = "", ...modules) {
  const code = `Function F()\n${body}\nEnd Function\n${rest}`.replaceAll(" | ", "\n");
  const outcome = call([standard(code), ...modules]);
  return outcome.ok ? toText(outcome.value) : shown(outcome);
}

export const evaluate = (expression) => shown(call(`Function F()\nF = ${expression}\nEnd Function`));

/** Lines of "input => expected". */
export const rows = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/ =>(?: |$)/));
