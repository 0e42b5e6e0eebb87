import type { Cell, Grid } from "../../../excel/cell";
import { define, type FunctionTable, type WorksheetFunction } from "./define";
import { dot, invert } from "./matrices";
import {
  divide,
  fail,
  makeGrid,
  need,
  NOT_AVAILABLE,
  numberGrid,
  pairsOf,
  total,
  transposed,
  type Matrix,
} from "./operands";
import { mean } from "./statistics";

/** The means of two series, and the sums of the products of their deviations. */
interface Moments {
  count: number;
  meanX: number;
  meanY: number;
  xx: number;
  yy: number;
  xy: number;
}

function momentsOf(yValues: Matrix, xValues: Matrix): Moments {
  const [ys, xs] = pairsOf(yValues, xValues);
  const [meanX, meanY] = [mean(xs), mean(ys)];
  const [dx, dy] = [xs.map((x) => x - meanX), ys.map((y) => y - meanY)];
  return { count: xs.length, meanX, meanY, xx: dot(dx, dx), yy: dot(dy, dy), xy: dot(dx, dy) };
}

const ofMoments = (run: (moments: Moments) => number): WorksheetFunction =>
  define("mm", (ys, xs) => run(momentsOf(ys, xs)));

const lineAt = (x: number, { meanX, meanY, xx, xy }: Moments): number => meanY + divide(xy, xx) * (x - meanX);

/** One list for each predictor. `along` says how the observations lie, when there are several predictors. */
interface Data {
  ys: number[];
  predictors: number[][];
  along: "rows" | "columns" | "cells";
}

function dataOf(yValues: Matrix, xValues: Matrix | undefined, isGrowth: boolean): Data {
  const given = numberGrid(yValues).flat();
  need(!isGrowth || given.every((y) => y > 0));
  const ys = isGrowth ? given.map(Math.log) : given;
  if (!xValues) return { ys, predictors: [ys.map((_, index) => index + 1)], along: "cells" };
  const xs = numberGrid(xValues);
  const [sameRows, sameColumns] = [xValues.rows === yValues.rows, xValues.columns === yValues.columns];
  if (sameRows && sameColumns) return { ys, predictors: [xs.flat()], along: "cells" };
  if (sameRows && yValues.columns === 1) return { ys, predictors: transposed(xs), along: "rows" };
  return sameColumns && yValues.rows === 1 ? { ys, predictors: xs, along: "columns" } : fail("#REF!");
}

interface Fit {
  slopes: number[];
  intercept: number;
  /** Each slope's variance, and the intercept's, for residuals of variance 1. */
  slopeVariances: number[];
  interceptVariance: number;
  explained: number;
  residual: number;
  /** The predictors that were kept. */
  rank: number;
}

/** Least squares by Gram-Schmidt. Like Excel, it gives a slope of 0 to a predictor that the others explain. */
function fit({ ys, predictors }: Data, hasIntercept: boolean): Fit {
  const centreOf = (values: number[]): number => (hasIntercept ? mean(values) : 0);
  const basis: number[][] = [];
  /** The weights of the basis in `values`, and what is left. The second pass removes the first one's rounding. */
  const project = (values: number[]): { weights: number[]; rest: number[] } => {
    const centre = centreOf(values);
    let rest = values.map((value) => value - centre);
    const weights = basis.map(() => 0);
    for (const [index, unit] of [...basis.entries(), ...basis.entries()]) {
      const weight = dot(unit, rest);
      weights[index] = (weights[index] ?? 0) + weight;
      rest = rest.map((value, at) => value - weight * (unit[at] ?? 0));
    }
    return { weights, rest };
  };
  const kept: { values: number[]; weights: number[] }[] = [];
  for (const values of predictors) {
    const { weights, rest } = project(values);
    const length = Math.sqrt(dot(rest, rest));
    if (length <= 1e-13 * Math.sqrt(dot(values, values))) continue;
    basis.push(rest.map((value) => value / length));
    kept.push({ values, weights: [...weights, length] });
  }
  const triangle = kept.map((_, row) => kept.map(({ weights }) => weights[row] ?? 0));
  const inverse = kept.length ? (invert(triangle).inverse ?? fail("#NUM!")) : [];
  const rows = predictors.map((values) => inverse[kept.findIndex((one) => one.values === values)] ?? []);
  const { weights, rest } = project(ys);
  const slopes = rows.map((row) => dot(row, weights));
  const centres = predictors.map(centreOf);
  const centreWeights = kept.map((_, column) =>
    dot(
      centres,
      rows.map((row) => row[column] ?? 0),
    ),
  );
  return {
    slopes,
    intercept: centreOf(ys) - dot(slopes, centres),
    slopeVariances: rows.map((row) => dot(row, row)),
    interceptVariance: 1 / ys.length + dot(centreWeights, centreWeights),
    explained: total(weights, (weight) => weight ** 2),
    residual: dot(rest, rest),
    rank: kept.length,
  };
}

const estimate = (isGrowth: boolean): WorksheetFunction =>
  define("m|mbb", (yValues, xValues, hasIntercept = true, withStatistics = false) => {
    const data = dataOf(yValues, xValues, isGrowth);
    const { slopes, intercept, slopeVariances, interceptVariance, explained, residual, rank } = fit(
      data,
      hasIntercept,
    );
    const coefficients = [...slopes.toReversed(), intercept].map((value) =>
      isGrowth ? Math.exp(value) : value,
    );
    if (!withStatistics) return [coefficients];
    const freedom = data.ys.length - rank - Number(hasIntercept);
    const noise = freedom > 0 ? residual / freedom : 0;
    const errorOf = (variance: number): number => Math.sqrt(variance * noise);
    const table: Grid<Cell> = [
      coefficients,
      [
        ...slopeVariances.toReversed().map(errorOf),
        hasIntercept ? errorOf(interceptVariance) : NOT_AVAILABLE,
      ],
      [residual === 0 ? 1 : explained / (explained + residual), Math.sqrt(noise)],
      [explained / rank / noise, freedom],
      [explained, residual],
    ];
    return makeGrid(5, coefficients.length, (row, column) => table[row]?.[column] ?? NOT_AVAILABLE);
  });

const predict = (isGrowth: boolean): WorksheetFunction =>
  define("m|mmb", (yValues, xValues, newValues = xValues, hasIntercept = true) => {
    const data = dataOf(yValues, xValues, isGrowth);
    const { slopes, intercept } = fit(data, hasIntercept);
    const at = (xs: number[]): number => {
      if (xs.length !== slopes.length) fail("#REF!");
      const y = intercept + dot(slopes, xs);
      return isGrowth ? Math.exp(y) : y;
    };
    const { rows, columns } = yValues;
    const points = newValues
      ? numberGrid(newValues)
      : makeGrid(rows, columns, (row, column) => row * columns + column + 1);
    if (data.along === "cells") return points.map((row) => row.map((x) => at([x])));
    return data.along === "rows" ? points.map((xs) => [at(xs)]) : [transposed(points).map(at)];
  });

export const REGRESSION: FunctionTable = {
  "Correl Pearson": ofMoments(({ xx, yy, xy }) => divide(xy, Math.sqrt(xx * yy))),
  RSq: ofMoments(({ xx, yy, xy }) => divide(xy * xy, xx * yy)),
  "Covar Covariance_P": ofMoments(({ xy, count }) => xy / count),
  Covariance_S: ofMoments(({ xy, count }) => divide(xy, count - 1)),
  Slope: ofMoments(({ xx, xy }) => divide(xy, xx)),
  Intercept: ofMoments((moments) => lineAt(0, moments)),
  StEyx: ofMoments(({ xx, yy, xy, count }) =>
    Math.sqrt(divide(Math.max(0, yy - divide(xy * xy, xx)), count - 2)),
  ),
  "Forecast Forecast_Linear": define("nmm", (x, ys, xs) => lineAt(x, momentsOf(ys, xs))),
  LinEst: estimate(false),
  LogEst: estimate(true),
  Trend: predict(false),
  Growth: predict(true),
};
