import { makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { AnswerPlot as Plot } from "../../rules/wording/scenarios";
import { useLayout } from "../parts/layout";
import { axisFor } from "../plot/axis";
import { FORCED, PlotFrame } from "../plot/PlotFrame";

const COLORS = [
  tokens.colorBrandStroke1,
  tokens.colorPaletteBlueBorderActive,
  tokens.colorPaletteDarkOrangeForeground1,
  tokens.colorPaletteBerryForeground1,
  tokens.colorNeutralForeground2,
];

/** Seven against five colours, so that 35 lines differ, and neighbours do without colour too. */
const DASHES = ["none", "6 3", "2 3", "9 3 2 3", "12 4", "4 6", "9 3 2 3 2 3"];

/** More dots than this would hide their lines. */
const MOST_DOTS = 60;

const useStyles = makeStyles({
  line: { stroke: "currentColor", fill: "none", strokeWidth: 1.5, [FORCED]: { stroke: "CanvasText" } },
  dot: { fill: "currentColor", [FORCED]: { fill: "CanvasText" } },
  key: { display: "inline-flex", alignItems: "center", gap: tokens.spacingHorizontalXS },
});

const lookOf = (at: number): { color?: string; strokeDasharray?: string } => ({
  color: COLORS[at % COLORS.length],
  strokeDasharray: DASHES[at % DASHES.length],
});

/** An answer table's answers against its values, with a line for each second value. */
export function AnswerPlot({ plot }: { plot: Plot }): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  const { lines, input, changing, secondInput, valueFormat, answerFormat } = plot;
  const all = lines.flatMap(({ points }) => points);
  const [xs, ys] = [all.map(({ x }) => x), all.flatMap(({ y }) => y ?? [])];
  const legend = secondInput && (
    <div className={layout.row} style={{ rowGap: 0 }}>
      {secondInput}:
      {lines.map(({ label }, at) => (
        <span key={at} className={styles.key}>
          <svg width={22} height={6} aria-hidden style={lookOf(at)}>
            <path className={styles.line} d="M0 3h22" />
          </svg>
          {label}
        </span>
      ))}
    </div>
  );
  return (
    <PlotFrame
      across={{ ...axisFor(xs, Infinity, valueFormat.kind), title: input, format: valueFormat }}
      up={{ ...axisFor(ys, Infinity, answerFormat.kind), title: changing, format: answerFormat }}
      width={272}
      height={140}
      description={`Plot of ${changing} against ${input}. The sheet holds the numbers.`}
      caption={legend}
    >
      {({ px, py }) =>
        lines.map(({ points }, line) => {
          const isAnswer = (at: number): boolean => typeof points[at]?.y === "number";
          const path = points.map(({ x, y }, at) =>
            y === null ? "" : `${isAnswer(at - 1) ? "L" : "M"}${px(x)} ${py(y)}`,
          );
          const hasDot = (at: number): boolean =>
            ys.length <= MOST_DOTS || !(isAnswer(at - 1) || isAnswer(at + 1));
          return (
            <g key={line} style={lookOf(line)}>
              <path className={styles.line} d={path.join("")} />
              {points.map(
                ({ x, y }, at) =>
                  y !== null &&
                  hasDot(at) && <circle key={at} className={styles.dot} cx={px(x)} cy={py(y)} r={2.5} />,
              )}
            </g>
          );
        })
      }
    </PlotFrame>
  );
}
