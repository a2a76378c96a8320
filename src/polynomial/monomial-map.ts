import { compareMonomials, type Monomial } from "./monomial.js";

interface MonomialEntry<T> {
  readonly monomial: Monomial;
  value: T;
  readonly next: MonomialEntry<T> | undefined;
}

/** A map with monomials as keys. It hashes their variables, which is several times faster than joining them. */
export class MonomialMap<T> {
  private readonly buckets: Map<number, MonomialEntry<T>> = new Map();
  private readonly entries: MonomialEntry<T>[] = [];

  get(monomial: Monomial): T | undefined {
    return this.find(monomial, hash(monomial))?.value;
  }

  set(monomial: Monomial, value: T): void {
    const bucket = hash(monomial);
    const known = this.find(monomial, bucket);
    if (known) {
      known.value = value;
      return;
    }
    const entry = { monomial, value, next: this.buckets.get(bucket) };
    this.buckets.set(bucket, entry);
    this.entries.push(entry);
  }

  /** In the order of first insertion. */
  list(): readonly { readonly monomial: Monomial; readonly value: T }[] {
    return this.entries;
  }

  private find(monomial: Monomial, bucket: number): MonomialEntry<T> | undefined {
    let entry = this.buckets.get(bucket);
    while (entry && compareMonomials(entry.monomial, monomial) !== 0) entry = entry.next;
    return entry;
  }
}

function hash(monomial: Monomial): number {
  let value = monomial.length;
  for (const variable of monomial) {
    value = Math.imul(value ^ variable, 0x9e3779b1);
    value ^= value >>> 15;
  }
  return value & 0x3fffffff;
}
