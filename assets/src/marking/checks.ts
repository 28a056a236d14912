// The names that `exercise:` accepts. Option rules, messages and `castex mark` all take them from here.

import { FORMS } from "./forms.ts";

/** The checks of form add themselves. The others compare values, each in its own way: see `mark.ts`. */
export const CHECKS = ["equivalent", "antiderivative", ...FORMS.keys(), "approx"];
