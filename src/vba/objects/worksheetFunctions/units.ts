/** The units of CONVERT, each with its size in the first of its kind. A plus marks a unit that takes a prefix. */

const INCH = 0.0254;
const FOOT = 0.3048;
const POUND = 453.59237;
const POUND_FORCE = 4.4482216152605;
const GALLON = 231 * INCH ** 3;
const UK_GALLON = 0.00454609;
const HORSEPOWER = 550 * FOOT * POUND_FORCE;

type Sizes = Record<string, number>;

// prettier-ignore
const LENGTHS: Sizes = {
  "+m": 1, mi: 1609.344, Nmi: 1852, in: INCH, ft: FOOT, yd: 0.9144, "+ang": 1e-10, "+ly": 9460730472580800,
  "Pica Picapt": INCH / 72,
};

const lengthsTo = (power: number): Sizes =>
  Object.fromEntries(
    Object.entries(LENGTHS).map(([names, size]) => [names.replace(/\w+/g, `$&${power}`), size ** power]),
  );

// prettier-ignore
const KINDS: Sizes[] = [
  { ...LENGTHS, ell: 45 * INCH, "+parsec +pc": 3.08567758128155e16, pica: INCH / 6, survey_mi: 6336000 / 3937 },
  { ...lengthsTo(2), "+ar": 100, ha: 1e4, Morgen: 2500, uk_acre: 43560 * FOOT ** 2, us_acre: 43560 * (1200 / 3937) ** 2 },
  {
    ...lengthsTo(3), "+l +L +lt": 0.001, tsp: GALLON / 768, tspm: 5e-6, tbs: GALLON / 256, oz: GALLON / 128,
    cup: GALLON / 16, "pt us_pt": GALLON / 8, qt: GALLON / 4, gal: GALLON, barrel: 42 * GALLON, uk_pt: UK_GALLON / 8,
    uk_qt: UK_GALLON / 4, uk_gal: UK_GALLON, bushel: 2150.42 * INCH ** 3, "GRT regton": 100 * FOOT ** 3, MTON: 40 * FOOT ** 3,
  },
  {
    "+g": 1, sg: (1000 * POUND_FORCE) / FOOT, lbm: POUND, "+u": 1.660538782e-24, ozm: POUND / 16, grain: POUND / 7000,
    "cwt shweight": 100 * POUND, "uk_cwt lcwt hweight": 112 * POUND, stone: 14 * POUND, ton: 2000 * POUND,
    "uk_ton LTON brton": 2240 * POUND,
  },
  { "+sec +s": 1, "mn min": 60, hr: 3600, "day d": 86400, yr: 31557600 },
  { "+Pa +p": 1, "+atm +at": 101325, "+mmHg": 133.322, psi: POUND_FORCE / INCH ** 2, Torr: 101325 / 760 },
  { "+N": 1, "+dyn +dy": 1e-5, lbf: POUND_FORCE, "+pond": 0.00980665 },
  {
    "+J": 1, "+e": 1e-7, "+c": 4.184, "+cal": 4.1868, "+eV +ev": 1.602176487e-19, "HPh hh": 3600 * HORSEPOWER,
    "+Wh +wh": 3600, flb: FOOT * POUND_FORCE, "BTU btu": 1055.05585262,
  },
  { "+W +w": 1, "HP h": HORSEPOWER, PS: 735.49875 },
  { "+T": 1, "+ga": 1e-4 },
  { "+m/s +m/sec": 1, "+m/h +m/hr": 1 / 3600, mph: 0.44704, kn: 1852 / 3600, admkn: (6080 * FOOT) / 3600 },
  { "+bit": 1, "+byte": 8 },
  { "+K +kel": 1, "C cel": 1, "F fah Rank": 5 / 9, Reau: 1.25 },
];

/** What the thermometer shows at absolute zero. */
const ZEROS = new Map(Object.entries({ C: -273.15, cel: -273.15, F: -459.67, fah: -459.67, Reau: -218.52 }));

// prettier-ignore
const PREFIXES = Object.entries({
  Y: 1e24, Z: 1e21, E: 1e18, P: 1e15, T: 1e12, G: 1e9, M: 1e6, k: 1e3, h: 100, da: 10, e: 10, d: 0.1, c: 0.01, m: 1e-3,
  u: 1e-6, n: 1e-9, p: 1e-12, f: 1e-15, a: 1e-18, z: 1e-21, y: 1e-24,
  ki: 2 ** 10, Mi: 2 ** 20, Gi: 2 ** 30, Ti: 2 ** 40, Pi: 2 ** 50, Ei: 2 ** 60, Zi: 2 ** 70, Yi: 2 ** 80,
});

interface Unit {
  kind: number;
  size: number;
}

const UNITS = new Map<string, Unit>(
  KINDS.flatMap((sizes, kind) =>
    Object.entries(sizes).flatMap(([names, size]) =>
      names.split(" ").map((name): [string, Unit] => [name, { kind, size }]),
    ),
  ),
);

function unitOf(written: string): Unit | undefined {
  const name = written.replace(/\^(?=[23]$)/, "");
  const plain = UNITS.get(name) ?? UNITS.get(`+${name}`);
  if (plain) return plain;
  const power = Number(/[23]$/.exec(name) ?? 1);
  for (const [prefix, factor] of PREFIXES) {
    const unit = name.startsWith(prefix) && UNITS.get(`+${name.slice(prefix.length)}`);
    if (unit) return { kind: unit.kind, size: unit.size * factor ** power };
  }
  return undefined;
}

/** Undefined for an unknown unit, or for two of different kinds. */
export function convertUnits(value: number, fromName: string, toName: string): number | undefined {
  const [from, to] = [unitOf(fromName), unitOf(toName)];
  if (!from || from.kind !== to?.kind) return undefined;
  const [fromZero = 0, toZero = 0] = [ZEROS.get(fromName), ZEROS.get(toName)];
  const converted = ((value - fromZero) * from.size) / to.size + toZero;
  // Going by way of absolute zero leaves noise in the thirteenth place.
  return fromZero || toZero ? Number(converted.toFixed(11)) : converted;
}
