import type { THEMES } from "../host/bridge";
import { isProfileName, PROFILES, type ProfileName } from "../host/profiles";

const MAX_LATENCY_MS = 10_000;

export type Theme = keyof typeof THEMES;

/** What the page's address asks for, as in `?profile=web&latency=150&theme=dark&empty`. */
export interface Options {
  profile: ProfileName;
  latencyMs: number;
  theme: Theme;
  /** Start without the example. */
  empty: boolean;
  /** Without the grid the page starts in a third of the time, which suits work on the pane. */
  grid: boolean;
}

export function readOptions(search: string, deviceTheme: Theme): Options {
  const query = new URLSearchParams(search);
  const profile = query.get("profile") ?? "desktop";
  const latencyMs = Number(query.get("latency") ?? 0);
  const theme = query.get("theme") ?? deviceTheme;
  if (!isProfileName(profile)) {
    throw new Error(`The profile must be one of ${Object.keys(PROFILES).join(", ")}.`);
  }
  if (!(latencyMs >= 0 && latencyMs <= MAX_LATENCY_MS)) {
    throw new Error(`The latency must be a number of milliseconds from 0 to ${MAX_LATENCY_MS}.`);
  }
  if (theme !== "light" && theme !== "dark") throw new Error("The theme must be light or dark.");
  return { profile, latencyMs, theme, empty: query.has("empty"), grid: !query.has("nogrid") };
}
