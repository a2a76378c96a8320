import type { Search } from "./state.js";

const FIRST_REVIEW = 150;

/** Whether a tree is still worth growing. */
export class Review {
  /** The share of the gap that it must close whenever its nodes double, or leave the market to HiGHS's cuts. */
  progress: number = 0.2;
  private dueAt: number = FIRST_REVIEW;
  private gap: number;

  constructor(private readonly search: Search) {
    this.gap = search.openGap;
  }

  passes(nodes: number): boolean {
    if (nodes < this.dueAt) return true;
    const isClosing = this.search.openGap < (1 - this.progress) * this.gap;
    [this.dueAt, this.gap] = [2 * nodes, this.search.openGap];
    return isClosing;
  }
}
