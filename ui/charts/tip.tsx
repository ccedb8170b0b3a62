export interface TipContent {
  title?: string;
  lines: { name: string; value: string; color?: string }[];
}

export function Swatch({ color }: { color: string }) {
  return <span className="k-swatch" style={{ background: color }} />;
}

export function Tip({ title, lines, footer }: TipContent & { footer?: string }) {
  return (
    <div role="tooltip" className="k-tip">
      {title !== undefined && <div className="k-tip-title">{title}</div>}
      {lines.map(({ name, value, color }, index) => (
        <div key={index} className="k-tip-line">
          {color && <Swatch color={color} />}
          <span className="k-tip-name">{name}</span> <span className="k-tip-value">{value}</span>
        </div>
      ))}
      {footer && <div className="k-tip-footer">{footer}</div>}
    </div>
  );
}
