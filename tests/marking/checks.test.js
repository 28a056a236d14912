// Verdicts of the checks that ask for a form, a family, a basis, a unit, digits or a working.

import assert from "node:assert/strict";
import { test } from "node:test";
import { mark, table } from "./marker.js";

test("simplified", async () => {
  await table(
    { check: "simplified" },
    `6√2 # 6*sqrt(2) # right
    √72 # 6*sqrt(2) # wrong: sqrt(72) can be simplified
    3√8 # 6*sqrt(2) # wrong
    2√3√6 # 6*sqrt(2) # wrong
    8x # 8*x # right
    3x+5x # 8*x # wrong
    2·4x # 8*x # wrong
    16x/2 # 8*x # wrong
    8x+0 # 8*x # wrong
    8x^2/x # 8*x # wrong
    391 # 17*23 # right
    17*23 # 17*23 # wrong
    i+7 # 7+i # right
    (2+i)(3-i) # 7+i # wrong
    6+i-i^2 # 7+i # wrong
    ln 36 # ln(36) # right
    2ln6 # ln(36) # right
    2ln3+ln4 # ln(36) # wrong
    sin(π/6) # sin(pi/6) # wrong
    0.5 # sin(pi/6) # right
    4/(3-√5) # 3+sqrt(5) # wrong
    6/√3 # 2*sqrt(3) # wrong
    sin(π/3) # sqrt(3)/2 # wrong
    √(x²) # abs(x) # wrong
    x-(y-2) # x-y+2 # wrong
    10^4 # 10000 # wrong
    3×10^8 # 300000000 # right
    x√x # x^(3/2) # right
    x/√x # sqrt(x) # wrong
    1/√2 # sqrt(2)/2 # right
    (1/2)x # x/2 # right
    2(x+1)+3x # 5*x+2 # wrong
    3(x+2) # 3*x+6 # right
    x^2 x^3 # x^5 # wrong
    (x^2)^3 # x^6 # wrong
    x^(2+3) # x^5 # wrong
    (2x)^2 # 4*x^2 # wrong
    (x^2-1)/(x-1) # x+1 # wrong
    sin²x+cos²x # 1 # wrong
    xe^x+e^x # (x+1)*exp(x) # right
    8^(1/3) # 2 # wrong`,
  );
  await table(
    { check: "expanded, simplified" },
    `6+5x+x² # expand((x+2)*(x+3)) # right
    x²+2x+3x+6 # expand((x+2)*(x+3)) # wrong: can be simplified
    (x+2)(x+3) # expand((x+2)*(x+3)) # wrong: not multiplied out`,
  );
});

test("solved", () =>
  table(
    { check: "solved" },
    `x>2 # solve(2*x+3>7,x) # right
    2<x # solve(2*x+3>7,x) # right
    ]2;+∞[ # solve(2*x+3>7,x) # right
    2x+3>7 # solve(2*x+3>7,x) # wrong: not solved for x
    x>4-x # solve(2*x+3>7,x) # wrong
    t=v/a-u/a # t=(v-u)/a # right
    (v-u)/a # t=(v-u)/a # right
    v=u+at # t=(v-u)/a # wrong: not solved for t
    2x=1 # solve(2*x=1,x) # wrong
    x=1/2 # solve(2*x=1,x) # right
    S={1,2} # x=1 or x=2 # right
    {1} # x=1 or x=2 # wrong
    (3,1) # x=3 and y=1 # right
    x=4-y and y=1 # x=3 and y=1 # wrong`,
  ));

test("completed-square", () =>
  table(
    { check: "completed-square" },
    `(x-3)²-4 # x^2-6*x+5 # right
    y=(x-3)²-4 # x^2-6*x+5 # right
    -4+(3-x)^2 # x^2-6*x+5 # right
    (x-1)(x-5) # x^2-6*x+5 # wrong: not completed
    x²-6x+5 # x^2-6*x+5 # wrong
    (x-2)²-2x+1 # x^2-6*x+5 # wrong
    (x-1)²+(y+2)²=9 # x^2+y^2-2*x+4*y=4 # right
    (x-1)²+y²+4y=5 # x^2+y^2-2*x+4*y=4 # wrong
    x²=6x-5 # (x-3)^2=4 # wrong
    y=(x-3)²-4 # y=x^2-6*x+5 # right`,
  ));

test("scientific", () =>
  table(
    { check: "scientific" },
    `5.2×10^-4 # 0.00052 # right
    5.2x10^-4 # 0.00052 # right
    5.2e-4 # 0.00052 # right
    -5.2·10⁴ # -52000 # right
    52×10^-5 # 0.00052 # wrong: not in scientific
    0.52e-3 # 0.00052 # wrong
    0.00052 # 0.00052 # wrong
    5.2×10^(1-5) # 0.00052 # wrong`,
  ));

test("exponential", () =>
  table(
    { check: "exponential" },
    `√2 e^(iπ/4) # 1+i # right
    sqrt(2)exp(9iπ/4) # 1+i # right
    e^(iπ) # -1 # right
    -1 # -1 # wrong
    1+i # 1+i # wrong: not of the form
    -√2 e^(5iπ/4) # 1+i # wrong
    i√2 e^(-iπ/4) # 1+i # wrong
    e^(ln(2)/2+iπ/4) # 1+i # wrong`,
  ));

test("same-form", () =>
  table(
    { check: "same-form" },
    `(3+x)(x-1) # (x-1)*(x+3) # right
    x²+2x-3 # (x-1)*(x+3) # wrong: not in the form
    2^7 # 2^7 # right
    128 # 2^7 # wrong
    3/4 # 6/8 # wrong
    -(1/2)x+e^x # exp(x)-x/2 # right
    2x+1=y # y=1+2*x # right
    y-1=2x # y=1+2*x # wrong`,
  ));

test("family", async () => {
  const angles = "x=pi/3+2*k*pi or x=-pi/3+2*k*pi";
  const ode = "desolve(y''-3*y'+2*y=0,y)";
  await table(
    { check: "family" },
    `x=π/3+2nπ or x=5π/3+2nπ # ${angles} # right
    x=±π/3+2kπ, k∈Z # ${angles} # right
    x=π/3 [2π] or x=-π/3 [2π] # ${angles} # right
    x=±π/3+2kπ, k∈R # ${angles} # wrong
    x=±π/3+kπ # ${angles} # wrong: not solutions
    x=±π/3+4kπ # ${angles} # wrong: missing
    x=±π/3 # ${angles} # wrong: missing
    cos x=1/2 # ${angles} # wrong
    x=(-1)^n π/6+nπ # x=pi/6+2*k*pi or x=5*pi/6+2*k*pi # right
    x=nπ where n is an integer # x=k*pi # right
    kπ/2 # x=k*pi or x=pi/2+k*pi # right
    y=Ae^x+Be^(2x) # ${ode} # right
    (A+B)e^x+(A-B)e^(2x) # ${ode} # right
    Ae^x+Ae^(2x) # ${ode} # wrong: missing
    Ae^x+Be^(2x)+1 # ${ode} # wrong: not solutions
    A²e^x+Be^(2x) # ${ode} # undecided
    Acos(2x)+Bsin(2x) # desolve(y''+4*y=0,y) # right
    A cos(wt)+B sin(wt) # c_0*cos(w*t)+c_1*sin(w*t)/w # right
    A cos(t)+B sin(t) # c_0*cos(w*t)+c_1*sin(w*t) # wrong
    1/(C-x) # desolve(y'=y^2,y) # right
    y=y e^x # c_0*exp(x) # wrong
    (i s,2i s) # [t,2*t] # wrong
    1/(K-x) # -1/(x+C) # right
    (1,0,2)+s(4,-2,6) # [1+2*t,-t,2+3*t] # right
    x=3+2s, y=-1-s, z=5+3s # [1+2*t,-t,2+3*t] # right
    (2+t,-1,3+2t) # [1+2*t,-t,2+3*t] # wrong
    (1,0,2) # [1+2*t,-t,2+3*t] # wrong: missing`,
  );
});

test("span", () =>
  table(
    { check: "span" },
    `(2,2) # [1,1] # right
    span{(1,1)} # [1,1] # right
    {(-1,-1)} # [1,1] # right
    (0,0) # [1,1] # wrong
    (1,2) # [1,1] # wrong: outside
    (1,1,0) # [1,1] # wrong
    {(1,-1,0),(0,1,-1)} # set[[1,-1,0],[1,0,-1]] # right
    (1,-1,0),(0,1,-1) # ker([[1,1,1]]) # right
    {(1,-1,0),(2,-2,0)} # set[[1,-1,0],[1,0,-1]] # wrong: not linearly independent
    {(1,-1,0),(0,1,-1),(1,0,-1)} # set[[1,-1,0],[1,0,-1]] # wrong: not linearly independent
    (1,-1,0) # set[[1,-1,0],[1,0,-1]] # wrong: whole space
    (i,i) # [1,1] # wrong
    (i,-1) # [1,i] # right
    {1+x,1-x} # set[1,x] # right
    {1,x²} # set[1,x] # wrong`,
  ));

test("units", async () => {
  await table(
    { check: "units" },
    `12.5 m/s # 12.5_(m/s) # right
    45 km/h # 12.5_(m/s) # right
    v = 12.5 ms⁻¹ # 12.5_(m/s) # right
    12.5 # 12.5_(m/s) # wrong: unit is missing
    12.5 m # 12.5_(m/s) # wrong: another kind
    12.5 km/h # 12.5_(m/s) # wrong: not close
    12.5 furlongs # 12.5_(m/s) # unread
    6 N # 3_kg*2_(m/s^2) # right
    6 mN # 3_kg*2_(m/s^2) # wrong
    3.6×10^6 J # 1_kWh # right
    4.18 kJ/kg·K # 4180_(J/(kg*K)) # right
    2.2 kΩ # 2200_Ohm # right
    3 µm # 3e-6_m # right
    (6 kN)/(2 m^2) # 3000_Pa # right
    -(6 kN)/(2 m^2) # 3000_Pa # wrong
    283 cm3 # 0.283_L # right
    0.5 mol.L-1 # 0.5_(mol/L) # right
    9 joules # 9_J # right
    250 ml # 0.25_L # right
    20 K # 20_degC # wrong
    90° # (pi/2)_rad # right`,
  );
  await table(
    { check: "units", tolerance: "0.1" },
    "1260 cm # 12.5_m # right\n1261 cm # 12.5_m # wrong",
  );
  await table(
    { check: "units", sigfigs: "3" },
    "45.0 km/h # 12.5_(m/s) # right\n45 km/h # 12.5_(m/s) # wrong: figures: 3",
  );
  await table(
    { check: "units", decimals: "2" },
    "1.23 m # 1.234_m # right\n0.00 km # 1.234_m # wrong: in m",
  );
});

test("a unit may be required, and a tolerance may have one", async () => {
  await table(
    { check: "units, same-form" },
    "12.50 m/s # 12.5_(m/s) # right\n45 km/h # 12.5_(m/s) # wrong: in m·s^-1",
  );
  await table(
    { check: "units", tolerance: "2 mm" },
    "100.2 cm # 1_m # right\n1.003 m # 1_m # wrong",
  );
  await table({ check: "approx", tolerance: "2 mm" }, "1 # 1 # error: has a unit");
});

test("decimals and significant figures", async () => {
  await table(
    { check: "approx", decimals: "2" },
    `19.63 # pi*2.5^2 # right
    19.64 # pi*2.5^2 # wrong: rounds to
    19.635 # pi*2.5^2 # wrong: after the point: 2
    19.6 # pi*2.5^2 # wrong
    π*2.5^2 # pi*2.5^2 # wrong
    -1.01 # -1.005 # right
    -1.00 # -1.005 # wrong
    2.00 # 2 # right`,
  );
  await table(
    { check: "approx", sigfigs: "3" },
    `1230 # 1234 # right
    1.23×10³ # 1234 # right
    1234 # 1234 # wrong
    10.0 # 9.996 # right
    0.00120 # 0.0012 # right
    0.0012 # 0.0012 # wrong`,
  );
});

test("an optional constant", () =>
  table(
    { check: "antiderivative", constant: "optional" },
    `x^3/3 # x^3/3 # right
    x^3/3+C # x^3/3 # right
    x^3 # x^3/3 # wrong`,
  ));

test("working", async () => {
  const from = (start, rows, more) => table({ check: "working", start, ...more }, rows);
  await from(
    "x^2=2*x",
    `x(x-2)=0 ⏎ x=0 or x=2 # solve(x^2=2*x,x) # right
    ⇔ x²-2x=0 ⏎ S={0;2} # solve(x^2=2*x,x) # right
    x=2 # solve(x^2=2*x,x) # wrong: line 1 loses x = 0
    x(x-2)=0 ⏎ x=0 or x=2 or x=-2 # solve(x^2=2*x,x) # wrong: line 2 gains x = −2
    x(x+2)=0 ⏎ x=0 or x=2 # solve(x^2=2*x,x) # wrong: line 1
    x(x-2)=0 # solve(x^2=2*x,x) # wrong: not finished
    x(x-2)=0 ⏎ x=( # solve(x^2=2*x,x) # unread: Line 2`,
  );
  await from(
    "sqrt(x+2)=x",
    "x+2=x², x≥0 ⏎ x=2 # x=2 # right\nx+2=x² ⏎ x=2 # x=2 # wrong: line 1 gains x = −1",
  );
  await from("2*x=4", "x=4/2 # x=2 # wrong: not finished");
  await from("x^3=8", "x=2 # solve(x^3=8,x) # right");
  await from("x^2+1=0", "x²=-1 ⏎ no solution # solve(x^2+1=0,x) # right");
  await from("3-2*x>7", "-2x>4 ⏎ x<-2 # x<-2 # right\n-2x>4 ⏎ x>-2 # x<-2 # wrong: line 2");
  await from("a*x=6", "3x=6 ⏎ x=2 # solve(a*x=6,x) # right", { setup: "a:=3" });
  await from("x+y=3 and x-y=1", "2x=4, x-y=1 ⏎ x=2, y=1 # solve([x+y=3,x-y=1],[x,y]) # right");
  await from(
    "(x+1)^2-1",
    `= x²+2x+1-1 ⏎ = 2x+x² # x^2+2*x # right
    (x+1)²-1 = x²+1-1 = x²+2x # x^2+2*x # wrong: line 1
    x²+2x+1-1 # x^2+2*x # wrong: not finished`,
  );
});

test("an author's function keeps a name that a check has too", async () => {
  for (const check of ["solved", "completed_square", "units", "working"]) {
    const line = { check, setup: `${check}(a,b):=a>b`, solution: "1" };
    assert.equal((await mark({ ...line, answer: "2" })).verdict, "right", check);
    assert.equal((await mark({ ...line, answer: "1" })).verdict, "wrong", check);
  }
});
