import { DefaultZIndexes, ZIndexLayer } from 'recharts';
import { instantText, measureText } from './axis.ts';
import type { Bin, HistogramModel } from './histogram-model.ts';
import { plotFrame } from './plot-frame.ts';
import { Axes, Probe, type Marks, type PlotProps } from './plot.tsx';

export function HistogramPlot({ model, size, titles, colors, description }: PlotProps<HistogramModel>) {
  const { bins, series } = model;
  const frame = plotFrame(model.x, model.y, size, titles, false);
  const { toX, toY } = frame;
  const edgeText = model.x.scale.kind === 'time' ? instantText : String;

  function span({ start, end }: Bin) {
    const width = toX(end) - toX(start);
    const gap = width > 4 ? 1 : 0;
    return { x: toX(start) + gap / 2, width: Math.max(0.5, width - gap) };
  }

  function stack(bin: Bin) {
    let below = 0;
    return bin.counts.map((count, index) => {
      const base = toY(below);
      below += count;
      // A bin that holds anything stays visible beside one a million times taller.
      const height = count > 0 ? Math.max(1, base - toY(below)) : 0;
      return (
        <rect
          key={index}
          className="k-bin"
          {...span(bin)}
          y={base - height}
          height={height}
          fill={colors[index]}
        />
      );
    });
  }

  const marks: Marks = {
    count: bins.length,
    near(x) {
      const index = bins.findIndex(({ start, end }) => toX(start) <= x && x < toX(end));
      return index < 0 ? undefined : index;
    },
    describe(index) {
      const bin = bins[index]!;
      const { x, width } = span(bin);
      return {
        x: x + width / 2,
        y: toY(bin.counts.reduce((sum, count) => sum + count, 0)),
        highlight: (
          <rect className="k-band" x={x} width={width} y={frame.top} height={frame.bottom - frame.top} />
        ),
        tip: {
          title: `${edgeText(bin.start)} to under ${edgeText(bin.end)}`,
          lines: series.map((name, at) => ({
            name,
            value: measureText(bin.counts[at] ?? 0),
            color: colors[at],
          })),
        },
      };
    },
  };

  return (
    <>
      <Axes frame={frame}>
        <ZIndexLayer zIndex={DefaultZIndexes.bar}>
          {bins.map((bin) => (
            <g key={bin.start}>{stack(bin)}</g>
          ))}
        </ZIndexLayer>
      </Axes>
      <Probe frame={frame} marks={marks} description={description} />
    </>
  );
}
