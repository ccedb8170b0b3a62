import { useCombobox } from 'downshift';
import { useMemo, useRef, useState, type ChangeEvent, type KeyboardEvent } from 'react';
import type { Choice } from '../../protocol/inputs.ts';
import { choiceSearch } from './choice-search.ts';
import type { MultiSelectViewProps } from './multi-select.tsx';
import './combobox.css';

const MAX_LISTED = 200;
const MAX_CHIPS = 30;

const { InputChange, InputKeyDownEnter, ItemClick } = useCombobox.stateChangeTypes;

/** Chips for what is chosen, and a search box over a list that stays open while choices are toggled. */
export function Combobox(props: MultiSelectViewProps & { id: string }) {
  const { id, label, hint, placeholder = 'Search', choices, value, onChange, disabled } = props;
  const box = useRef<HTMLInputElement>(null);
  const [query, setQuery] = useState('');
  const search = useMemo(() => choiceSearch(choices), [choices]);
  const labels = useMemo(() => new Map(choices.map((choice) => [choice.value, choice.label])), [choices]);
  const matches = useMemo(() => search(query), [search, query]);
  const items = useMemo(() => matches.slice(0, MAX_LISTED), [matches]);
  const chosen = new Set(value);
  const toggle = (item: string) =>
    onChange(chosen.has(item) ? value.filter((each) => each !== item) : [...value, item]);

  const { isOpen, highlightedIndex, getInputProps, getMenuProps, getItemProps } = useCombobox<Choice>({
    id,
    inputId: id,
    labelId: `${id}-label`,
    items,
    inputValue: query,
    selectedItem: null,
    itemToString: (item) => item?.label ?? '',
    stateReducer(state, { type, changes, index }) {
      if (type === InputChange) return { ...changes, highlightedIndex: changes.inputValue ? 0 : -1 };
      if ((type !== InputKeyDownEnter && type !== ItemClick) || !changes.selectedItem) return changes;
      // Choosing clears the search, and the highlight would land on another choice.
      return { ...changes, isOpen: true, highlightedIndex: query ? -1 : (index ?? state.highlightedIndex) };
    },
    onStateChange({ type, selectedItem, isOpen }) {
      const picked = (type === InputKeyDownEnter || type === ItemClick) && selectedItem;
      if (picked) toggle(picked.value);
      if (picked || isOpen === false) setQuery('');
    },
  });

  function remove(remaining: readonly string[]) {
    onChange(remaining);
    box.current?.focus();
  }

  const inputProps = getInputProps({
    ref: box,
    disabled,
    placeholder: value.length === 0 ? placeholder : undefined,
    'aria-describedby': hint ? `${id}-count ${id}-hint` : `${id}-count`,
    onChange: ({ currentTarget }: ChangeEvent<HTMLInputElement>) => setQuery(currentTarget.value),
    onKeyDown({ key, repeat }: KeyboardEvent) {
      if (key === 'Backspace' && !repeat && !query && value.length > 0) onChange(value.slice(0, -1));
    },
  });

  return (
    <div className="k-combobox">
      <div className="k-control k-chips">
        {value.slice(0, MAX_CHIPS).map((item) => (
          <button
            key={item}
            type="button"
            className="k-chip"
            disabled={disabled}
            aria-label={`Remove ${labels.get(item) ?? item}`}
            onClick={() => remove(value.filter((each) => each !== item))}
          >
            <span>{labels.get(item) ?? item}</span>×
          </button>
        ))}
        {value.length > MAX_CHIPS && <span className="k-hint">and {value.length - MAX_CHIPS} more</span>}
        <div className="k-chip-search">
          <input {...inputProps} />
          {value.length > 1 && (
            <button
              type="button"
              className="k-chip k-clear"
              disabled={disabled}
              aria-label={`Clear ${label}`}
              onClick={() => remove([])}
            >
              Clear
            </button>
          )}
        </div>
      </div>
      <span id={`${id}-count`} className="k-unseen" aria-live="polite">
        {value.length} chosen
      </span>
      <div className="k-popup" hidden={!isOpen}>
        <ul {...getMenuProps({ 'aria-multiselectable': true })} hidden={items.length === 0}>
          {isOpen &&
            items.map((item, index) => (
              <li
                key={item.value}
                {...getItemProps({ item, index })}
                aria-selected={chosen.has(item.value)}
                data-active={index === highlightedIndex}
              >
                {item.label}
              </li>
            ))}
        </ul>
        <div className="k-hint" aria-live="polite">
          {matches.length === 0 && (query ? 'Nothing matches.' : 'There is nothing to choose from.')}
          {matches.length > items.length &&
            `${(matches.length - items.length).toLocaleString()} more. Type to narrow the list.`}
        </div>
      </div>
    </div>
  );
}
