/**
 * A factor of a monomial. Real variable k is the number k. Complex variables are counted apart, and they and
 * their conjugates are the negative numbers that `complexVariable` and `conjugateVariable` give.
 */
export type Indeterminate = number;

/** Variables in rising order, with repeats: x₀²·x₃ is [0, 0, 3], and 1 is []. */
export type Monomial = readonly Indeterminate[];

export function complexVariable(index: number): Indeterminate {
  return -2 * index - 2;
}

/** Which complex variable this is, conjugated or not: the inverse of `complexVariable`. */
export function complexIndex(variable: Indeterminate): number {
  return ~variable >> 1;
}

export function conjugateVariable(variable: Indeterminate): Indeterminate {
  return variable < 0 ? variable ^ 1 : variable;
}

export function isConjugated(variable: Indeterminate): boolean {
  return variable < 0 && (variable & 1) === 1;
}

export function multiplyMonomials(first: Monomial, second: Monomial): Monomial {
  if (first.length === 0) return second;
  if (second.length === 0) return first;
  const product: Indeterminate[] = [];
  let [j, k] = [0, 0];
  while (j < first.length && k < second.length)
    product.push(first[j] <= second[k] ? first[j++] : second[k++]);
  while (j < first.length) product.push(first[j++]);
  while (k < second.length) product.push(second[k++]);
  return product;
}

export function conjugateMonomial(monomial: Monomial): Monomial {
  if (!(monomial[0] < 0)) return monomial;
  const variables = monomial.map(conjugateVariable);
  // Insertion sort: the variables are few and nearly in order.
  for (let k = 1; k < variables.length; k++) {
    const variable = variables[k];
    let j = k;
    for (; j > 0 && variables[j - 1] > variable; j--) variables[j] = variables[j - 1];
    variables[j] = variable;
  }
  return variables;
}

/** By degree, then variable by variable. */
export function compareMonomials(first: Monomial, second: Monomial): number {
  if (first.length !== second.length) return first.length - second.length;
  for (let k = 0; k < first.length; k++) if (first[k] !== second[k]) return first[k] - second[k];
  return 0;
}

/** Turning every complex variable by an angle turns the monomial by this multiple of it. */
export function phase(monomial: Monomial): number {
  let turns = 0;
  for (const variable of monomial) if (variable < 0) turns += isConjugated(variable) ? -1 : 1;
  return turns;
}

/** Whether two different variables may stand in one monomial of a basis. */
export type Coupling = (first: Indeterminate, second: Indeterminate) => boolean;

/**
 * The monomials in the given variables of at most that degree, 1 first and by rising degree. With a coupling,
 * only those whose variables are coupled two by two: each grows from a shorter one, so no others are formed.
 */
export function monomialsUpTo(
  variables: readonly Indeterminate[],
  degree: number,
  coupled?: Coupling,
): Monomial[] {
  if (degree < 0) return [];
  const found: Monomial[] = [[]];
  const extensions: (readonly Indeterminate[])[] = [variables.toSorted((a, b) => a - b)];
  for (let k = 0; k < found.length && found[k].length < degree; k++) {
    extensions[k].forEach((variable, position, candidates) => {
      found.push([...found[k], variable]);
      if (found[k].length + 1 === degree) return;
      const later = candidates.slice(position);
      extensions.push(
        coupled ? later.filter((other) => other === variable || coupled(variable, other)) : later,
      );
    });
  }
  return found;
}

/** How many monomials of at most that degree there are in `count` variables. */
export function countMonomials(count: number, degree: number): number {
  let total = degree < 0 ? 0 : 1;
  for (let k = 1; k <= Math.min(degree, count); k++) total = (total * (count + degree + 1 - k)) / k;
  return Math.round(total);
}
