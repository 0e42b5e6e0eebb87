import { runSeekCase } from "../cases/seekCase";
import { runInLibreOffice } from "./libreOffice/run";
import defaults from "./models/seek-default.json";
import models from "./models/seek.json";

const SCRIPT = "goal_seek.py";

const GROUPS = {
  "Alefeld, Potra and Shi": models.filter(({ family }) => family === "aps"),
  practical: models.filter(({ family }) => family === "practical"),
  hard: models.filter(({ family }) => family === "hard"),
  "no tolerance given": defaults,
  impossible: models.filter(({ family }) => family === "impossible"),
};

/** With a tolerance the target must meet it, twice over since engines round differently. Without, the digits count. */
function isRight({ family, goal, tolerance, roots, digits }, answer) {
  if (family === "impossible" || !answer) return family === "impossible" && !answer;
  if (tolerance) return answer.y !== null && Math.abs(answer.y - goal) <= 2 * tolerance;
  return roots.some((root) => Math.abs(answer.x / root - 1) <= 10 ** -digits);
}

export async function printBesideLibreOffice() {
  if (!runInLibreOffice(SCRIPT, []))
    return console.log("The comparison needs LibreOffice and python3-uno.\n");

  const table = {};
  for (const [name, cases] of Object.entries(GROUPS)) {
    const asked = [];
    for (const model of cases) {
      const { solved, cells } = await runSeekCase(model);
      asked.push({ ...model, ours: solved ? cells[model.changing] : null });
    }
    const results = runInLibreOffice<Record<string, unknown>[]>(SCRIPT, asked) ?? [];
    table[name] = { models: cases.length };
    for (const program of ["Backsolve", "LibreOffice"]) {
      const wrong = results.filter((result, at) => !isRight(cases[at], result[program]));
      table[name][`${program}: right`] = cases.length - wrong.length;
      table[name][`${program}: false successes`] = wrong.filter((result) => result[program]).length;
    }
  }
  console.log("Beside LibreOffice's Goal Seek");
  console.table(table);
}
