import { registerSerializer } from 'kirari/compute';

export class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
  swapped() {
    return new Point(this.y, this.x);
  }
}

registerSerializer({
  name: 'Point',
  test: (value) => value instanceof Point,
  encode: ({ x, y }: Point) => [x, y],
  decode: ([x, y]) => new Point(x, y),
});
