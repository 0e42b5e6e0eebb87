import { makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { SearchView } from "../../rules/wording/views";
import { useLayout } from "../parts/layout";
import { axisFor, formatTick } from "./axis";

const [WIDTH, HEIGHT] = [296, 200];
const [LEFT, RIGHT, TOP, BOTTOM] = [50, WIDTH - 12, 8, HEIGHT - 22];
const MARK_LABELS = { answer: "the answer", nearest: "the nearest value", jump: "the two sides of the jump" };
const FORCED = "@media (forced-colors: active)";

const useStyles = makeStyles({
  plot: {
    width: "100%",
    maxWidth: "480px",
    fontSize: "10px",
    fill: "currentColor",
    forcedColorAdjust: "auto",
    [FORCED]: { fill: "CanvasText" },
  },
  grid: { stroke: tokens.colorNeutralStroke2, [FORCED]: { stroke: "CanvasText", opacity: 0.3 } },
  goal: {
    stroke: tokens.colorNeutralForeground2,
    strokeDasharray: "5 3",
    [FORCED]: { stroke: "CanvasText" },
  },
  curve: {
    fill: "none",
    stroke: tokens.colorBrandStroke1,
    strokeWidth: 1.5,
    [FORCED]: { stroke: "Highlight" },
  },
  trial: { fill: tokens.colorBrandStroke1, [FORCED]: { fill: "Highlight" } },
  answer: {
    fill: "none",
    strokeWidth: 2,
    stroke: tokens.colorNeutralForeground1,
    [FORCED]: { stroke: "CanvasText" },
  },
  miss: {
    fill: "none",
    strokeWidth: 2,
    stroke: tokens.colorStatusDangerForeground1,
    [FORCED]: { stroke: "CanvasText" },
  },
});

/** The target against the changing cell: every trial, the goal, and the answer or what stood in its way. */
export function TrialPlot({
  search,
  decimalSeparator,
}: {
  search: SearchView;
  decimalSeparator: string;
}): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  const { goal, start, marks, target, changing } = search;
  const trials = [...search.trials].sort((a, b) => a.x - b.x);
  const numbers = trials.flatMap(({ y }) => y ?? []);
  const [mark] = marks;
  const across = axisFor(
    trials.map(({ x }) => x),
    (mark?.role === "answer" && mark.point.x) || start,
  );
  const atStart = trials.find(({ x }) => x === start)?.y ?? 0;
  const up = axisFor([goal, ...numbers], Math.max(Math.abs(goal), Math.abs(atStart)));
  const px = (x: number): number => LEFT + across.position(x) * (RIGHT - LEFT);
  const py = (y: number): number => BOTTOM - up.position(y) * (BOTTOM - TOP);

  // The line breaks where the target was no number, and where it crosses the goal without meeting it.
  const curve = trials.map(({ x, y }, at) => {
    const before = trials[at - 1]?.y ?? null;
    const joined =
      before !== null && y !== null && (mark?.role === "answer" || (before - goal) * (y - goal) >= 0);
    return y === null ? "" : `${joined ? "L" : "M"}${px(x)} ${py(y)}`;
  });
  const captions = [
    `${target} (up) against ${changing} (across).`,
    (across.logarithmic || up.logarithmic) && "Far-off values are drawn on a logarithmic scale.",
    numbers.length < trials.length && "A cross is a trial that gave no number.",
  ];

  return (
    <figure className={`${layout.tight} ${layout.text}`}>
      <svg
        className={styles.plot}
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={`Plot of ${trials.length} trials. The table below lists them.`}
      >
        {up.ticks.map((tick) => (
          <g key={tick}>
            <line className={styles.grid} x1={LEFT} x2={RIGHT} y1={py(tick)} y2={py(tick)} />
            <text x={LEFT - 5} y={py(tick) + 3} textAnchor="end">
              {formatTick(tick, decimalSeparator)}
            </text>
          </g>
        ))}
        {across.ticks.map((tick) => (
          <g key={tick}>
            <line className={styles.grid} x1={px(tick)} x2={px(tick)} y1={TOP} y2={BOTTOM} />
            <text x={px(tick)} y={BOTTOM + 15} textAnchor="middle">
              {formatTick(tick, decimalSeparator)}
            </text>
          </g>
        ))}
        <line className={styles.goal} x1={LEFT} x2={RIGHT} y1={py(goal)} y2={py(goal)} />
        <text x={LEFT + 3} y={py(goal) - 4}>
          Goal
        </text>
        <path className={styles.curve} d={curve.join("")} />
        {trials.map(({ x, y }, at) =>
          y === null ? (
            <path
              key={at}
              className={styles.miss}
              style={{ strokeWidth: 1 }}
              d={`M${px(x) - 3} ${BOTTOM - 3}l6 6m0 -6l-6 6`}
            />
          ) : (
            <circle key={at} className={styles.trial} cx={px(x)} cy={py(y)} r={2.5} />
          ),
        )}
        {marks.map(({ point: { x, y }, role }, at) => (
          <circle
            key={at}
            className={role === "answer" ? styles.answer : styles.miss}
            cx={px(x)}
            cy={py(y)}
            r={6}
          />
        ))}
      </svg>
      <figcaption className={layout.note}>
        {[...captions, mark && `Circled: ${MARK_LABELS[mark.role]}.`].filter(Boolean).join(" ")}
      </figcaption>
    </figure>
  );
}
