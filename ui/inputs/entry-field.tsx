import { useId, useLayoutEffect, useRef, useState, type InputHTMLAttributes } from 'react';
import type { Entry } from './entry-rules.ts';
import { Field, type ViewProps } from './field.tsx';

interface EntryFieldProps extends ViewProps<string[]> {
  /** Given to every box. */
  attributes: Pick<InputHTMLAttributes<HTMLInputElement>, 'type' | 'min' | 'max' | 'step' | 'placeholder'>;
  /** What each box is for, if there are several. */
  names?: string[];
  problemOf: (entries: Entry[]) => string | undefined;
}

function entryOf({ validity, type, value }: HTMLInputElement): Entry {
  if (validity.badInput) return undefined;
  return type === 'number' && value !== '' ? String(Number(value)) : value;
}

const boxesIn = (parent: Element | null) => [...(parent?.querySelectorAll('input') ?? [])];

/**
 * Number or date boxes, which report only what is valid and explain the rest. The boxes are uncontrolled: browsers
 * do not reveal half-typed text, so writing it back would erase it.
 */
export function EntryField({
  label,
  hint,
  value,
  onChange,
  disabled,
  attributes,
  names,
  problemOf,
}: EntryFieldProps) {
  const id = useId();
  const row = useRef<HTMLDivElement>(null);
  const [problem, setProblem] = useState<string>();

  // A new value or new limits replace whatever was being typed.
  const given = JSON.stringify([value, attributes.min, attributes.max]);
  const written = useRef<string>(undefined);
  useLayoutEffect(() => {
    if (written.current === given) return;
    written.current = given;
    for (const [index, box] of boxesIn(row.current).entries()) {
      if (entryOf(box) !== value[index]) box.value = value[index] ?? '';
    }
    setProblem(undefined);
  }, [given, value]);

  function read() {
    const entries = boxesIn(row.current).map(entryOf);
    const changed = entries.some((entry, index) => entry !== value[index]);
    const found = changed ? problemOf(entries) : undefined;
    setProblem(found);
    if (changed && !found) onChange(entries.map((entry) => entry ?? ''));
  }

  return (
    <Field id={id} label={label} hint={hint}>
      {/* A date box fires no input event between empty and half-typed. */}
      <div ref={row} className="k-entries" onInput={read} onKeyUp={read} onBlur={read}>
        {value.map((_, index) => (
          <div key={index} className="k-entry">
            {names && (
              <span className="k-hint" aria-hidden>
                {names[index]}
              </span>
            )}
            <input
              {...attributes}
              id={index === 0 ? id : undefined}
              className="k-control"
              disabled={disabled}
              aria-label={names && `${label} ${names[index]?.toLowerCase()}`}
              aria-invalid={problem !== undefined}
              aria-describedby={hint ? `${id}-problem ${id}-hint` : `${id}-problem`}
            />
          </div>
        ))}
      </div>
      <div id={`${id}-problem`} className="k-problem" aria-live="polite">
        {problem}
      </div>
    </Field>
  );
}
