// Computations that take native Giac a tenth of a second or more. `setup` is not timed. Each `code` ends
// in a short value, so that the engines can be checked against each other and printing does not count.

export const JOBS = [
  {
    name: "factor a polynomial in four variables",
    setup: "p:=normal(((x+y+z+t+1)^12+1)*((x-y+2*z-t+2)^12+3)):;",
    code: "size(factors(p))",
  },
  {
    name: "factor polynomials in one variable",
    code: "sum(seq(size(factors(normal((x^n+3*x^7-2)*(x^n-5*x^2+7)*(x^20+x+1)))),n,40,60))",
  },
  {
    name: "expand a product",
    code: "size(normal((1+x+y+z+t)^16*((1+x+y+z+t)^16+1)))",
  },
  {
    name: "simplify rational functions",
    code: "degree(numer(normal(sum(seq((x+k*y)/(x^2+k*x*y+y+k),k,1,44)))),x)",
  },
  {
    name: "integrate",
    code: "size(seq(integrate(x^n*exp(2*x)*sin(x)^3+1/(x^4+n^2)+x^n*ln(x)^2,x),n,1,28))",
  },
  {
    name: "series and limits",
    code: "seq(limit((sin(tan(n*x))-tan(sin(n*x)))/x^7,x,0)+subst(convert(series(exp(sin(x))/cos(n*x),x,0,40),polynom),x=0),n,1,12)",
  },
  { name: "big integers: a factorial", code: "irem(700000!+3^3000000,1000003)" },
  { name: "big integers: primes", code: "irem(nextprime(7^950),10^6)" },
  { name: "big rationals", code: "irem(numer(sum(seq(1/k^2,k,1,16000))),1000003)" },
  { name: "factor an integer", code: "ifactors(nextprime(10^22)*nextprime(7*10^23))" },
  {
    name: "invert a matrix of integers",
    setup: "A:=makemat((j,k)->irem(j^3*k+7*k^2*j^2+j+k^5,199)-99,120,120):;",
    code: "irem(numer(trace(inv(A))),1000003)",
  },
  {
    name: "eigenvalues of a matrix of floats",
    setup: "A:=makemat((j,k)->sin(1.0*j*j*k+k),460,460):;",
    code: "size([eigenvals(A)])",
  },
  {
    name: "a Gröbner basis (cyclic 7)",
    setup:
      "v:=[a,b,c,d,f,g,h]:; s:=append(seq(sum(seq(product(seq(v[irem(j+k,7)],k,0,n)),j,0,6)),n,0,5),product(v)-1):;",
    code: "size(gbasis(s,v,revlex))",
  },
  {
    name: "a loop",
    setup:
      "steps(n):={local c; c:=0; while(n!=1){ if(irem(n,2)==0) n:=iquo(n,2); else n:=3*n+1; c++; } return c; }:;",
    code: "sum(seq(steps(k),k,1,1500))",
  },
  {
    name: "a recursion",
    setup: "fib(n):={ if(n<2) return n; return fib(n-1)+fib(n-2); }:;",
    code: "fib(22)",
  },
  {
    name: "plots",
    code: "size(seq(plotfunc(sin(n*x)*exp(-x^2/9),x=-5..5,xstep=0.001),n,1,12))",
  },
];
