// Course notes of any length, in which no two cells are alike and one cell in ten draws.

const TOPICS = [
  (n) => [`x^{${(n % 12) + 2}} - ${n}^2 x^2`, `factor(x^${(n % 12) + 2}-${n}^2*x^2)`],
  (n) => [`\\int x^2 e^{${n}x}\\,dx`, `integrate(x^2*exp(${n}*x),x)`],
  (n) => [`f(x) = \\frac{x^2+${n}}{x+1}`, `f(x):=(x^2+${n})/(x+1)`],
  (n) => [`f'(x) + ${n}`, `simplify(diff(f(x),x)+${n})`],
  (n) => [`x^2 - ${n}x + 1 = 0`, `solve(x^2-${n}*x+1=0,x)`],
  (n) => [`\\lim_{x\\to0} \\frac{\\sin ${n}x}{x}`, `limit(sin(${n}*x)/x,x,0)`],
  (n) => [`\\begin{pmatrix}1&${n}\\\\2&1\\end{pmatrix}`, `inv([[1,${n}],[2,1]])`],
  (n) => [`\\ln(1+${n}x)`, `series(ln(1+${n}*x),x,0,4)`],
  (n) => [`\\sum_{k=1}^{m} (k^2+${n})`, `factor(sum(k^2+${n},k,1,m))`],
  (n) => [`y = \\sin x + x/${n}`, `plot(sin(x)+x/${n},x=-5..5)`],
];

function passage(n) {
  const [formula, code] = TOPICS[(n - 1) % TOPICS.length](n);
  const heading = n % 10 === 1 ? `## Examples ${n} to ${n + 9}\n\n` : "";
  return `${heading}Example ${n} is about $${formula}$. Work it out *by hand* first, and write down each
step. Then run the cell, and compare the two answers. What changes if you replace $${n}$ with a
parameter $t$, and for which values of $t$ does the method fail?

\`\`\`giac
${code}
\`\`\`
`;
}

/** Markdown with `count` cells, from the one numbered `first`. */
export function notes(title, count, first = 1) {
  const passages = Array.from({ length: count }, (_, index) => passage(first + index));
  return [`# ${title}\n`, ...passages].join("\n");
}
