import { depthFirstOrder } from '../../trace/depthFirst';

export const NO_NODE = -1;

/** Above any number of labels, so that a parent and a label make one number. */
const LABEL_RANGE = 2 ** 26;

/**
 * A tree of call paths, in which all that has one label under one parent is one node. A label is a number for a service
 * and an operation. Nodes are numbered as they are met, so a parent comes before its children, and whoever merges
 * spans, rows or whole traces keeps its figures in columns beside the tree.
 */
export class CallPathTree {
  readonly parent: number[] = [];
  readonly label: number[] = [];
  private readonly nodeByPath = new Map<number, number>();

  get count(): number {
    return this.parent.length;
  }

  /** Adds the node if it is new. */
  nodeFor(parent: number, label: number): number {
    const path = (parent + 1) * LABEL_RANGE + label;
    let node = this.nodeByPath.get(path);
    if (node === undefined) {
      this.nodeByPath.set(path, (node = this.parent.push(parent) - 1));
      this.label.push(label);
    }
    return node;
  }

  /** Each node's value with those of all its descendants. */
  subtreeSums(own: ArrayLike<number>): Float64Array {
    const { parent } = this;
    const sums = Float64Array.from(own);
    for (let node = this.count - 1; node >= 0; node--) if (parent[node] !== NO_NODE) sums[parent[node]] += sums[node];
    return sums;
  }

  /** The nodes depth first, with the heaviest siblings first. */
  depthFirst(weight: ArrayLike<number>): Int32Array {
    const lightness = Float64Array.from(weight).map((one) => -one);
    return depthFirstOrder(Int32Array.from(this.parent), lightness)!;
  }

  /** Numbers some of the nodes by their places in a list, which must hold each one's parent. */
  renumber(nodes: Int32Array): { parent: Int32Array; placeOf: Int32Array } {
    const placeOf = new Int32Array(this.count).fill(NO_NODE);
    nodes.forEach((node, place) => (placeOf[node] = place));
    return {
      parent: nodes.map((node) => (this.parent[node] === NO_NODE ? NO_NODE : placeOf[this.parent[node]])),
      placeOf,
    };
  }
}
