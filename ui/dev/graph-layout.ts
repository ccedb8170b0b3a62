import type { NodeView } from '../../protocol/dev.ts';

export const NODE = { width: 200, height: 66 };
const GAP = { x: 48, y: 14 };

export interface Point {
  x: number;
  y: number;
}

export function upstreamOf({ sources, setBy }: NodeView): number[] {
  return setBy === undefined || sources.includes(setBy) ? sources : [...sources, setBy];
}

/** Each node goes to the right of all that it reads, and near their height. Outputs take the last column. */
export function layOut(nodes: NodeView[]): Map<number, Point> {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const depths = new Map<number, number>();
  function depthOf(id: number): number {
    if (!depths.has(id)) {
      const node = byId.get(id);
      const least = node?.kind === 'input' || node?.kind === 'value' ? 0 : 1;
      // Set first, so that a cycle ends.
      depths.set(id, least);
      depths.set(
        id,
        Math.max(
          least,
          ...(node?.kind === 'task' ? upstreamOf(node) : (node?.sources ?? [])).map(
            (source) => depthOf(source) + 1,
          ),
        ),
      );
    }
    return depths.get(id)!;
  }

  const last = Math.max(0, ...nodes.map(({ id, kind }) => depthOf(id) + (kind === 'output' ? 0 : 1)));
  const columns: NodeView[][] = [];
  for (const node of nodes) (columns[node.kind === 'output' ? last : depthOf(node.id)] ??= []).push(node);

  const points = new Map<number, Point>();
  const pull = ({ sources }: NodeView) =>
    sources.length === 0
      ? Number.MAX_SAFE_INTEGER
      : sources.reduce((sum, id) => sum + (points.get(id)?.y ?? 0), 0) / sources.length;
  for (const [index, column] of columns.filter(Boolean).entries()) {
    for (const [row, { id }] of column.sort((a, b) => pull(a) - pull(b)).entries()) {
      points.set(id, { x: index * (NODE.width + GAP.x), y: row * (NODE.height + GAP.y) });
    }
  }
  return points;
}

/** An edge that skips a column runs between two rows, so that it never seems to touch a node on its way. */
export function edgePath(from: Point, to: Point): string {
  const start = { x: from.x + NODE.width, y: from.y + NODE.height / 2 };
  const end = { x: to.x, y: to.y + NODE.height / 2 };
  const bend = (a: Point, b: Point) => `C${a.x + GAP.x / 2},${a.y} ${b.x - GAP.x / 2},${b.y} ${b.x},${b.y}`;
  if (end.x - start.x === GAP.x) return `M${start.x},${start.y} ${bend(start, end)}`;
  const y = (to.y > from.y ? to.y : to.y + NODE.height + GAP.y) - GAP.y / 2;
  const [entry, exit] = [
    { x: start.x + GAP.x, y },
    { x: end.x - GAP.x, y },
  ];
  return `M${start.x},${start.y} ${bend(start, entry)} H${exit.x} ${bend(exit, end)}`;
}
