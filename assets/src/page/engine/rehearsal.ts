// Warms the engine up. A browser compiles each of its functions at the first call, which makes a first
// command slow. So while the reader types, common commands run in an instance that is thrown away.

import { startGiac } from "./giac.ts";

const COMMANDS = [
  "f(x):=x^2+1/2; f(3)",
  "factor(x^4-1)",
  "simplify(diff(sin(x)/x,x))",
  "solve(x^2=2,x)",
  "plot(sin(x),x=0..1)",
  "integrate(x*exp(x),x,0,1)",
  "limit(sin(x)/x,x,0)",
];

/** In milliseconds. A request that is on its way arrives meanwhile. */
const PAUSE = 20;

/** Ends early once the Worker has real work. */
export async function rehearse(module: WebAssembly.Module, isWanted: () => boolean): Promise<void> {
  const isIdle = () => new Promise((done) => setTimeout(() => done(!isWanted()), PAUSE));
  if (!(await isIdle())) return;
  const giac = await startGiac(module);
  for (const code of COMMANDS) {
    if (!(await isIdle())) return;
    giac.run({ setup: "", code, python: false });
  }
}
