import { useEffect } from 'react';
import { useCell, useClient } from './context.ts';

/** `kirari dev` checks no types, and a component with a mistyped id would look as if it were loading for ever. */
function useReportOfUnknownId(kind: 'input' | 'output', id: string): void {
  const known = useCell(useClient().ids)?.[kind];
  useEffect(() => {
    if (!known || known.includes(id)) return;
    console.error(`The dashboard has no ${kind} "${id}". Its ${kind}s are: ${known.join(', ') || 'none'}.`);
  }, [kind, id, known]);
}

export const useKnownId: typeof useReportOfUnknownId =
  process.env.NODE_ENV === 'development' ? useReportOfUnknownId : () => {};
