import type { Measurement } from './measurement.ts';

function figure(value: number, unit: string): string {
  const rounded = value < 100 ? Number(value.toPrecision(3)) : Math.round(value);
  return `${rounded.toLocaleString('en-US')} ${unit}`;
}

export function report(measurements: Measurement[]): void {
  for (const { name, ours, peer, unit, target, met } of measurements) {
    const beside = peer
      ? `; ${peer.name}: ${figure(peer.value, unit)}; ratio ${ratio(ours, peer.value)}`
      : '';
    console.log(`  ${met ? 'met   ' : 'MISSED'} ${name}: ${figure(ours, unit)}${beside} (target: ${target})`);
  }
}

function ratio(ours: number, peer: number): string {
  return ours > peer ? `${(ours / peer).toFixed(2)} : 1` : `1 : ${(peer / ours).toFixed(2)}`;
}
