import { confirmedOptimum } from "../../lib/lp/confirm";
import { completeLp, type Lp } from "../../lib/lp/program";
import { propose } from "../../lib/lp/tableau";

/** Solves an LP with javascript-lp-solver, which shares no code with HiGHS and so checks `solveLp`. */
export const solveLpByTableau = (lp: Lp) => confirmedOptimum(completeLp(lp), [propose]);
