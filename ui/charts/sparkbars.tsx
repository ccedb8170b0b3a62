import './charts.css';

export interface SparkbarsProps {
  /** The heights of the bars, from 0 up. */
  values: readonly number[];
  /** What the bars show, in words. */
  label: string;
  /** For each bar, the text to show under the pointer. */
  titles?: readonly string[];
  height?: number;
}

/** So that two or three bars still look like bars. */
const MIN_SLOTS = 6;

/** A distribution at a glance: bars with no axes, as wide as their container. */
export function Sparkbars({ values, label, titles, height = 28 }: SparkbarsProps) {
  const tallest = values.reduce((most, value) => (value > most ? value : most), 0);
  const slots = Math.max(MIN_SLOTS, values.length);
  return (
    <svg
      className="k-sparkbars"
      role="img"
      aria-label={label}
      height={height}
      viewBox={`0 0 ${slots} ${height}`}
      preserveAspectRatio="none"
    >
      {values.map((value, index) => {
        const length = value > 0 ? Math.max(1.5, (value / tallest) * height) : 0;
        return (
          <rect key={index} x={index + 0.07} width={0.86} y={height - length} height={length}>
            {titles && <title>{titles[index]}</title>}
          </rect>
        );
      })}
    </svg>
  );
}
