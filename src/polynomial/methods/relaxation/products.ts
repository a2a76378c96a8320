import { Polynomial } from "../../polynomial.js";

/** A product of polynomials that is expanded only on demand, so that a relaxation can be counted first. */
export class Product {
  static readonly ONE: Product = new Product(undefined, Polynomial.ONE);

  readonly degree: number;
  /** The number of terms if none merge. */
  readonly mostTerms: number;
  private expanded: Polynomial | undefined;

  private constructor(
    private readonly others: Product | undefined,
    private readonly factor: Polynomial,
  ) {
    this.degree = (others?.degree ?? 0) + factor.degree;
    this.mostTerms = (others?.mostTerms ?? 1) * factor.terms.length;
  }

  times(factor: Polynomial): Product {
    return new Product(this, factor);
  }

  expand(): Polynomial {
    return (this.expanded ??= this.others?.expand().times(this.factor) ?? this.factor);
  }
}

/** Every product of the factors, with repeats, up to a degree; 1 comes first. No factor may be a constant. */
export function productsUpTo(factors: readonly Polynomial[], degree: number): Generator<Product> {
  const sorted = factors.toSorted((a, b) => a.degree - b.degree);
  function* extend(product: Product, first: number): Generator<Product> {
    yield product;
    for (let k = first; k < sorted.length && product.degree + sorted[k].degree <= degree; k++) {
      yield* extend(product.times(sorted[k]), k);
    }
  }
  return extend(Product.ONE, 0);
}
