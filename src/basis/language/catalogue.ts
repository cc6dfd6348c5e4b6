// Bases and operators of the literature, written in the family language. Each is a starting point in the editor.
//
// docs/families.md explains the language. The constants here are lines that several entries share. They are pasted into
// each text, because a user must be able to read, edit and save an entry on its own. The tests check every `claim`.

const BERNSTEIN = "b(n,k,t) = bern(n,k,t)";
const PHILLIPS = "b(n,k,t) = qbinom(n,k,q) t^k prod(j = 0..n-k-1, 1 - q^j t)";
const LUPAS = "b(n,k,t) = qbinom(n,k,q) q^(k(k-1)/2) t^k (1-t)^(n-k) / prod(j = 0..n-1, 1 - t + q^j t)";
const KEEPS_LINES = "claim L(t) = x";

/** Raises three functions of degree 2 to any degree, by the recursion of Bernstein's with s in place of t. */
const raisedBy = (s: string): string => `b(2,1,t) = 1 - b(2,0,t) - b(2,2,t)
b(n,k,t) = (1-${s}) b(n-1,k,t) + ${s} b(n-1,k-1,t)`;

/** Each degree is made of the integrals of the one below. */
const integratedFrom = (sine: string): string => `b(1,0,t) = ${sine}(α(1-t))/${sine}(α)
b(1,1,t) = ${sine}(α t)/${sine}(α)
b(n,k,t) = I(n-1,k-1,t) - I(n-1,k,t)
I(n,k,t) = 1 if k < 0
I(n,k,t) = 0 if k > n
I(n,k,t) = int(s = 0..t, b(n,k,s))/int(s = 0..1, b(n,k,s))`;

/** The texts of the bases, each under the name that the command line takes. */
export const CATALOGUE_BASES: Readonly<Record<string, string>> = {
  "lambda-bernstein": `name λ-Bernstein
param λ = 0.5 in -1..1
from n = 2
g(n,j,t) = 0 if j = 0 or j > n
g(n,j,t) = (n-2j+1)/(n^2-1) bern(n+1,j,t)
b(n,k,t) = bern(n,k,t) + λ (g(n,k,t) - g(n,k+1,t))
claim L(t) = x + λ (1 - 2x + x^(n+1) - (1-x)^(n+1))/(n(n-1))`,
  "lambda-q-bernstein": `name λ-q-Bernstein
param λ = 0.5 in -1..1
param q = 0.8 in 0.1..1
from n = 2
p(n,k,t) = qbinom(n,k,q) t^k prod(j = 0..n-k-1, 1 - q^j t)
g(n,j,t) = 0 if j = 0 or j > n
g(n,j,t) = (qnum(n,q) - 2 qnum(j,q) + 1)/(qnum(n,q)^2 - 1) p(n+1,j,t)
b(n,k,t) = p(n,k,t) + λ (g(n,k,t) - g(n,k+1,t))`,
  "alpha-bernstein": `name α-Bernstein
param α = 0.5 in 0..1
from n = 2
b(n,k,t) = α bern(n,k,t) + (1-α) ((1-t) bern(n-2,k,t) + t bern(n-2,k-2,t))
${KEEPS_LINES}
claim L(t^2) = x^2 + x(1-x)(n+2-2α)/n^2`,
  "phillips-q": `name Phillips q
param q = 0.7 in 0.05..1.2
${PHILLIPS}
L(n,x) = sum(k = 0..n, b(n,k,x) f(qnum(k,q)/qnum(n,q)))
${KEEPS_LINES}
claim L(t^2) = x^2 + x(1-x)/qnum(n,q)`,
  "lupas-q": `name Lupaş q
param q = 0.7 in 0.1..3
${LUPAS}
L(n,x) = sum(k = 0..n, b(n,k,x) f(qnum(k,q)/qnum(n,q)))
${KEEPS_LINES}`,
  polya: `name Stancu–Pólya
param h = 0.1 in 0..1
rise(k,t) = prod(j = 0..k-1, t + j h)
b(n,k,t) = binom(n,k) rise(k,t) rise(n-k,1-t) / rise(n,1)
${KEEPS_LINES}
claim L(t^2) = x^2 + x(1-x)(1 + n h)/(n(1+h))`,
  "brass-stancu": `name Brass–Stancu, r = 2
from n = 5
r = 2
b(n,k,t) = (1-t) bern(n-r,k,t) + t bern(n-r,k-r,t)
${KEEPS_LINES}`,
  "shifted-knots": `name Shifted knots
param α = 1 in 0..3
param β = 3 in 0..6
on α/(n+β)..(n+α)/(n+β)
b(n,k,t) = bern(n, k, ((n+β) t - α)/n)`,
  "q-bezier": `name Q-Bézier
param λ[1..n] = 0.5 in -1..1
g(n,j) = 0 if j = 0 or j > n
g(n,j) = λ[j] if j <= ceil(n/2)
g(n,j) = -λ[j]
b(n,k,t) = t^k (1-t)^(n-k) (binom(n,k) + g(n,k)(1-t) - g(n,k+1) t)`,
  "said-ball": `name Said–Ball
b(n,k,t) = b(n,n-k,1-t) if 2k > n
b(n,k,t) = bern(n,k,t) if 2k = n
b(n,k,t) = binom(floor(n/2)+k, k) t^k (1-t)^(floor(n/2)+1)`,
  "wang-ball": `name Wang–Ball
b(n,k,t) = b(n,n-k,1-t) if 2k > n
b(n,k,t) = (2t)^k (1-t)^min(k+2, n-k)`,
  "yan-liang": `name Yan–Liang
param λ = 0.5 in -1..1
from n = 2
b(2,0,t) = (1-t)^2 (1 - 2λ t + λ t^2)
b(2,2,t) = t^2 (1 - λ + λ t^2)
${raisedBy("t")}`,
  "gb-bezier": `name GB-Bézier
param α = 1 in 0..3
param β = 1 in 0..3
from n = 2
b(2,0,t) = (1-t)^2 (1 + (2-α) t)
b(2,2,t) = t^2 (1 + (2-β)(1-t))
${raisedBy("t")}`,
  "gt-bezier": `name GT-Bézier
param α = 0.5 in -1..1
param β = 0.5 in -1..1
from n = 2
S(t) = sin(π t/2)
K(t) = cos(π t/2)
b(2,0,t) = (1 - S(t))(1 - α S(t))
b(2,2,t) = (1 - K(t))(1 - β K(t))
${raisedBy("S(t)")}`,
  "cubic-trigonometric": `name Cubic trigonometric
param λ = 0 in -2..1
param μ = 0 in -2..1
only n = 3
outer(s,w) = (1-s)^2 (1 - w s)
inner(s,w) = s (1-s)(2 + w - w s)
b(3,0,t) = outer(sin(π t/2), λ)
b(3,1,t) = inner(sin(π t/2), λ)
b(3,2,t) = inner(cos(π t/2), μ)
b(3,3,t) = outer(cos(π t/2), μ)`,
  "c-bezier": `name C-Bézier
param α = 2 in 0.1..3
${integratedFrom("sin")}`,
  "h-bezier": `name H-Bézier
param α = 2 in 0.1..8
${integratedFrom("sinh")}`,
};

const STANCU_PARAMETERS = "param α = 1 in 0..3\nparam β = 2 in 0..6";
const JACKSON_PARAMETER = "param q = 0.9 in 0.1..0.99";
const Q_KANTOROVICH_OPERATOR = `m(n) = qnum(n+1,q)
F(n,k) = m(n) q^(-k) jackson(s = qnum(k,q)/m(n)..qnum(k+1,q)/m(n), q, f(s))
L(n,x) = sum(k = 0..n, b(n,k,x) F(n,k))
claim L(t) = (qnum(n,q) x + 1/(1+q))/m(n)`;

/** The texts of the operators. Some have no basis b, and so cannot shape a curve. */
export const CATALOGUE_OPERATORS: Readonly<Record<string, string>> = {
  bernstein: `name Bernstein
${BERNSTEIN}
${KEEPS_LINES}
claim L(t^2) = x^2 + x(1-x)/n`,
  stancu: `name Stancu
${STANCU_PARAMETERS}
${BERNSTEIN}
L(n,x) = sum(k = 0..n, b(n,k,x) f((k+α)/(n+β)))
claim L(t) = (n x + α)/(n+β)
claim L(t^2) = ((n x + α)^2 + n x(1-x))/(n+β)^2`,
  schurer: `name Schurer, p = 2
p = 2
L(n,x) = sum(k = 0..n+p, bern(n+p,k,x) f(k/n))
claim L(t) = (n+p) x/n
claim L(t^2) = (n+p) x ((n+p) x + 1 - x)/n^2`,
  kantorovich: `name Kantorovich
${BERNSTEIN}
L(n,x) = (n+1) sum(k = 0..n, b(n,k,x) int(s = k/(n+1)..(k+1)/(n+1), f(s)))
claim L(t) = (2n x + 1)/(2n+2)
claim L(t^2) = (n(n-1) x^2 + 2n x + 1/3)/(n+1)^2`,
  "kantorovich-stancu": `name Kantorovich–Stancu
${STANCU_PARAMETERS}
${BERNSTEIN}
L(n,x) = sum(k = 0..n, b(n,k,x) int(s = 0..1, f((k+α+s)/(n+β+1))))
claim L(t) = (n x + α + 1/2)/(n+β+1)`,
  durrmeyer: `name Durrmeyer
${BERNSTEIN}
L(n,x) = (n+1) sum(k = 0..n, b(n,k,x) int(s = 0..1, b(n,k,s) f(s)))
claim L(t) = (n x + 1)/(n+2)
claim L(t^2) = (n(n-1) x^2 + 4n x + 2)/((n+2)(n+3))`,
  "genuine-durrmeyer": `name Genuine Durrmeyer
from n = 2
${BERNSTEIN}
F(n,k) = f(k/n) if k = 0 or k = n
F(n,k) = (n-1) int(s = 0..1, bern(n-2,k-1,s) f(s))
L(n,x) = sum(k = 0..n, b(n,k,x) F(n,k))
${KEEPS_LINES}
claim L(t^2) = x^2 + 2x(1-x)/(n+1)`,
  king: `name King
from n = 2
c(n) = 1/(2n-2)
b(n,k,t) = bern(n, k, sqrt(n t^2/(n-1) + c(n)^2) - c(n))
claim L(t^2) = x^2`,
  chlodowsky: `name Chlodowsky
c(n) = sqrt(n)
on 0..1  # any interval up to c(n)
L(n,x) = sum(k = 0..n, bern(n, k, x/c(n)) f(c(n) k/n))
${KEEPS_LINES}
claim L(t^2) = x^2 + x(c(n) - x)/n`,
  szasz: `name Szász–Mirakyan
on 0..2  # any interval from 0
L(n,x) = sum(k = 0..inf, e^(-n x) (n x)^k/k! f(k/n))
${KEEPS_LINES}
claim L(t^2) = x^2 + x/n`,
  "exponential-szasz": `name Exponential Szász
param a = 0.5 in 0.05..2
on 0..2  # any interval from 0
y(n,x) = 2a x/(e^(2a/n) - 1)
L(n,x) = sum(k = 0..inf, e^(-y(n,x)) y(n,x)^k/k! f(k/n))
claim L(e^(2a t)) = e^(2a x)`,
  baskakov: `name Baskakov
on 0..2  # any interval from 0
L(n,x) = sum(k = 0..inf, binom(n+k-1,k) x^k/(1+x)^(n+k) f(k/n))
${KEEPS_LINES}
claim L(t^2) = x^2 + x(1+x)/n`,
  "lupas-1995": `name Lupaş on the half line
on 0..2  # any interval from 0
L(n,x) = 2^(-n x) sum(k = 0..inf, prod(j = 0..k-1, n x + j)/(2^k k!) f(k/n))
${KEEPS_LINES}
claim L(t^2) = x^2 + 2x/n`,
  "q-kantorovich": `name q-Kantorovich
# A Jackson integral between two limits can be negative for a positive f.
${JACKSON_PARAMETER}
${PHILLIPS}
${Q_KANTOROVICH_OPERATOR}`,
  "lupas-kantorovich": `name Lupaş–Kantorovich
${JACKSON_PARAMETER}
${LUPAS}
${Q_KANTOROVICH_OPERATOR}`,
  "positive-q-kantorovich": `name Positive q-Kantorovich
${JACKSON_PARAMETER}
${PHILLIPS}
F(n,k) = jackson(s = 0..1, q, f((qnum(k,q) + q^k s)/qnum(n+1,q)))
L(n,x) = sum(k = 0..n, b(n,k,x) F(n,k))
claim L(t) = (2q qnum(n,q) x + 1)/((1+q) qnum(n+1,q))`,
  "q-durrmeyer": `name q-Durrmeyer
${JACKSON_PARAMETER}
${PHILLIPS}
F(n,k) = qnum(n+1,q) q^(-k) jackson(s = 0..1, q, f(s) b(n,k,q s))
L(n,x) = sum(k = 0..n, b(n,k,x) F(n,k))
claim L(t) = (1 + q qnum(n,q) x)/qnum(n+2,q)`,
};

/** Bases and operators together, in a map so that a user's name cannot reach a prototype. */
export const CATALOGUE: ReadonlyMap<string, string> = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries({ ...CATALOGUE_BASES, ...CATALOGUE_OPERATORS }),
);
