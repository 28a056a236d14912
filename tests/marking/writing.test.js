// Answers as students write them, against solutions as Giac gives them.

import { test } from "node:test";
import { table } from "./marker.js";

test("what Giac gives is taken for what it means", async () => {
  await table(
    {},
    `1=y(0) # y(0)=1 # right
    y(0)=2 # y(0)=1 # wrong
    0=1 # y(0)=1 # wrong
    y(1)=1 # y(0)=1 # wrong
    2y(0.5)=2 # y(1/2)=1 # right
    does not exist # limit(1/(2-x),x,2) # right
    DNE # limit(sin(x),x,inf) # right
    does not exist # undef # right
    +∞ # limit(1/(2-x),x,2) # wrong
    +∞ # limit(1/x^2,x,0) # right
    does not exist # limit(1/x^2,x,0) # wrong
    does not exist # limit(a*x,x,inf) # error
    10/3 # solve(0.3*x=1,x) # right
    3.33 # solve(0.3*x=1,x) # wrong
    3.33333333333 # solve(0.3*x=1,x) # wrong
    ε/3 # epsilon/3 # right
    2ε # diff(epsilon^2,epsilon) # right
    1, 3 # eigenvals([[2,1],[1,2]]) # right
    3, 1 # eigenvals([[2,1],[1,2]]) # right
    1, 1 # eigenvals([[2,1],[1,2]]) # wrong
    ℝ # solve(x^2+1>0,x) # right
    x # solve(x^2+1>0,x) # wrong
    ln(x-1)-ln(x+1) # ln((x-1)/(x+1)) # wrong: not a real number
    a^b a^c # a^(b+c) # right
    ln((x-1)/(x+1)) # ln(x-1)-ln(x+1) # right`,
  );
  await table({ setup: "epsilon:=1e-7" }, "2e-7 # 2*epsilon # right");
  await table(
    { check: "factored" },
    `(x-i)(x+i) # cfactor(x^2+1) # right
    x²+1 # cfactor(x^2+1) # wrong: not fully factored
    x²+1 # factor(x^2+1) # right`,
  );
});

test("intervals are read in both conventions", async () => {
  await table(
    {},
    `[-2,3] # solve(x^2-x-6<=0,x) # right
    x∈[-2;3] # solve(x^2-x-6<=0,x) # right
    S=[-2;3] # solve(x^2-x-6<=0,x) # right
    ]-2;3[ # solve(x^2-x-6<=0,x) # wrong
    (-2,3] # solve(x^2-x-6<=0,x) # wrong
    [3,-2] # solve(x^2-x-6<=0,x) # wrong
    y∈[-2;3] # solve(x^2-x-6<=0,x) # unread
    no solution # solve(x^2-x-6<=0,x) # wrong
    [-2,1)∪(1,∞) # x>=-2 and x!=1 # right
    [-2,∞)\\{1} # x>=-2 and x!=1 # right
    [-2,∞) # x>=-2 and x!=1 # wrong
    [-2,∞] # x>=-2 # unread: open at ∞
    (-inf, -2) U (2, inf) # solve(x^2>4,x) # right
    ]-∞;-√2[∪]√2;+∞[ # x^2>2 # right
    R\\{-1,1} # x^2!=1 # right
    ℝ* # x!=0 # right
    [0,2]∩[1,3]∪{5} # 1<=x<=2 or x=5 # right
    {x∈ℝ | x>2} # x>2 # right
    2<x<∞ # x>2 # right
    x∈{1,2} # x=1 or x=2 # right`,
  );
  await table(
    { lang: "fr" },
    `[1,5;2[ # 3/2<=t<2 # right
    [1,2] # 1<=x<=2 # right`,
  );
});

test("values may be named, listed, or said in words", async () => {
  await table(
    {},
    `x=3, y=1 # solve([2*x+y=7,x-y=2],[x,y]) # right
    y=1 and x=3 # solve([2*x+y=7,x-y=2],[x,y]) # right
    (x,y)=(3,1) # solve([2*x+y=7,x-y=2],[x,y]) # right
    x=1, y=3 # solve([2*x+y=7,x-y=2],[x,y]) # wrong
    y=3, x=1 # linsolve([2*x+y=7,x-y=2],[x,y]) # wrong
    y=1, x=3 # linsolve([2*x+y=7,x-y=2],[x,y]) # right
    x=3 # solve([2*x+y=7,x-y=2],[x,y]) # wrong
    x=3 or y=1 # solve([2*x+y=7,x-y=2],[x,y]) # wrong
    x=1 and y=2 or x=2 and y=1 # solve([x+y=3,x*y=2],[x,y]) # right
    x=1, y=2 or x=2, y=1 # solve([x+y=3,x*y=2],[x,y]) # right
    x=3 y=1 # solve([2*x+y=7,x-y=2],[x,y]) # right
    x=3, y=1 # x=3 and y=1 # right
    x=3, x=1 # x=1 or x=3 # right
    S={2;3} # solve(x^2-5*x+6=0,x) # right
    x1=2 ; x2=3 # solve(x^2-5*x+6=0,x) # right
    x=2 and x=3 # solve(x^2-5*x+6=0,x) # wrong
    x∈[2,3] # solve(x^2-5*x+6=0,x) # unread
    S=[2,3] # solve(x^2-5*x+6=0,x) # wrong
    ln2=3 # 3 # wrong
    S={2} # solve(x^2-5*x+6=0,x) # wrong
    No solution. # solve(x^2+1=0,x) # right
    ∅ # solve(x^2+1=0,x) # right
    0 # solve(x^2+1=0,x) # wrong
    p=3/8 # 3/8 # right
    P(X=2)=3/8 # 3/8 # right
    f'(x)=2x ln x+x # diff(x^2*ln(x),x) # right
    dy/dx=2x ln x+x # diff(x^2*ln(x),x) # right
    y=2x # 2*x # unread: without y=
    A=πr² # pi*r^2 # right
    x=2x # 2*x # wrong
    xy=2x # 2*x # wrong
    sin(x)=2x # 2*x # wrong`,
  );
  await table(
    { lang: "fr" },
    `2 et 3 # solve(x^2-5*x+6=0,x) # right
    2,1.10^3 # 2100 # right
    pas de solution # solve(x^2+1=0,x) # right
    n’existe pas # limit(1/x,x,0) # right`,
  );
  await table(
    { lang: "de" },
    "keine Lösung # solve(x^2+1=0,x) # right\nL={} # solve(x^2+1=0,x) # right",
  );
  await table({ lang: "es" }, "no tiene solución # solve(x^2+1=0,x) # right");
});

test("the notations of school are understood", async () => {
  await table(
    {},
    `37.5% # 3/8 # right
    37.5 # 3/8 # wrong
    30° # pi/6 # right
    30 # pi/6 # wrong
    30° # 30 # unread: without °
    sin 30° # 1/2 # right
    tan^-1(x) # atan(x) # right
    1/tan(x) # atan(x) # wrong
    log_a(b) # ln(b)/ln(a) # right
    log_b(a) # ln(b)/ln(a) # wrong
    log₃ 9 # 2 # right
    1 500 # 1500 # right
    1/8 e^x # exp(x)/8 # right
    (-1/2)*[[4,-2],[-3,1]] # inv([[1,2],[3,4]]) # right
    1/2[[4,-2],[-3,1]] # inv([[1,2],[3,4]]) # wrong`,
  );
  await table({ check: "antiderivative" }, "1/2 ln|2x+1| + C # int(1/(2*x+1),x) # right");
});

test("a series needs a remainder that is true, and sharp enough", async () => {
  await table(
    {},
    `x-x³/6+o(x³) # series(sin(x),x=0,3) # right
    x-x^3/6+O(x^5) # series(sin(x),x=0,3) # right
    x-x^3/6+o(x^4) # series(sin(x),x=0,3) # right
    x+x³/6+o(x³) # series(sin(x),x=0,3) # wrong
    x-x^3/6+o(x^5) # series(sin(x),x=0,3) # wrong: wrong order
    x-x^3/6+O(x^3) # series(sin(x),x=0,3) # wrong: wrong order
    x-x^3/6 # series(sin(x),x=0,3) # wrong: remainder is missing
    1+x+x²/2+O(x^4) # taylor(exp(x),x=0,2) # wrong: wrong order
    (x-1)-(x-1)²/2+o((x-1)²) # series(ln(x),x=1,2) # right
    (x-1)-(x-1)²/2+o(x²) # series(ln(x),x=1,2) # wrong`,
  );
});
