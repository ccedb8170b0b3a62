'use client';

import { useState } from 'react';
import type { NodeView } from '../../protocol/dev.ts';
import { edgePath, layOut, NODE, upstreamOf } from './graph-layout.ts';

const keyOf = ({ kind, name, place }: NodeView) => `${kind} ${name} ${place}`;

function tally({ kind, runs, ms }: NodeView): string {
  const count = `${runs} ${kind === 'value' ? 'change' : 'run'}${runs === 1 ? '' : 's'}`;
  return ms === undefined ? count : `${count} · ${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
}

export default function GraphPanel({ nodes }: { nodes: NodeView[] }) {
  const [choice, setChoice] = useState<NodeView>();
  // Ids last only as long as the session, which every save ends.
  const chosen =
    choice &&
    (nodes.find(({ id }) => id === choice.id) ?? nodes.find((node) => keyOf(node) === keyOf(choice)));
  const points = layOut(nodes);
  const width = Math.max(0, ...[...points.values()].map(({ x }) => x + NODE.width));
  const height = Math.max(0, ...[...points.values()].map(({ y }) => y + NODE.height));
  return (
    <section className="k-dev-panel" aria-label="Reactive graph">
      <div className="k-dev-scroll">
        {nodes.length === 0 && <p>There is no graph until the dashboard runs.</p>}
        <div className="k-dev-graph" style={{ width, height }}>
          <svg width={width} height={height} aria-hidden="true">
            {nodes.flatMap((node) =>
              upstreamOf(node).map((source) => (
                <path
                  key={`${source} ${node.id}`}
                  d={edgePath(points.get(source)!, points.get(node.id)!)}
                  strokeDasharray={source === node.setBy ? 4 : undefined}
                  data-chosen={chosen?.id === node.id || chosen?.id === source}
                />
              )),
            )}
          </svg>
          {nodes.map((node) => (
            <button
              key={node.id}
              type="button"
              className="k-dev-node"
              style={{ ...NODE, left: points.get(node.id)!.x, top: points.get(node.id)!.y }}
              data-kind={node.kind}
              data-state={node.state}
              aria-pressed={node === chosen}
              onClick={() => setChoice(node)}
            >
              <span>
                {node.kind} <strong>{node.name}</strong>
              </span>{' '}
              <span>
                <b>{node.state}</b> · {tally(node)}
                {node.notes.length > 0 && ' · note'}
              </span>{' '}
              <span>{node.why}</span>
            </button>
          ))}
        </div>
      </div>
      <div className="k-dev-facts" role="group" aria-label="Chosen node" tabIndex={0}>
        {chosen ? (
          <Facts node={chosen} nodes={nodes} />
        ) : (
          <p>Choose a node to see what it reads and why it ran.</p>
        )}
      </div>
    </section>
  );
}

function Facts({ node, nodes }: { node: NodeView; nodes: NodeView[] }) {
  const names = (wanted: (other: NodeView) => boolean) =>
    nodes
      .filter(wanted)
      .map(({ kind, name }) => `${kind} ${name}`)
      .join(', ');
  const facts = {
    Node: `${node.kind} ${node.name}`,
    'Made at': node.place,
    State: `${node.state} · ${tally(node)}`,
    'Why it last ran': node.why,
    Note: node.notes.join(' '),
    Reads: names(({ id }) => node.sources.includes(id)),
    'Read by': names(({ sources }) => sources.includes(node.id)),
  };
  return (
    <dl>
      {Object.entries(facts).map(
        ([term, fact]) =>
          fact && (
            <div key={term}>
              <dt>{term}</dt>
              <dd>{fact}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
