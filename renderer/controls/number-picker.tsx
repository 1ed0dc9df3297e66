import { cloneElement } from 'react';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { numericFields } from '../state/numeric-fields';
import { useLog } from '../state/use-log';
import { FieldPicker } from './picker';

interface Props {
  trigger: ReactElement<ComponentProps<'button'>>;
  label: string;
  /** Nothing stands for `duration`. */
  value: string | undefined;
  onChange(field: string | undefined): void;
}

/** Chooses the numeric field to measure. It is left out where there is nothing to choose. */
export function NumberPicker({ trigger, label, value, onChange }: Props): ReactNode {
  const fields = useLog(useShallow(numericFields));
  const reason = useLog(({ status }) => status?.unable.anyNumber);
  if (fields.every((field) => field === 'duration')) return null;
  if (reason) return cloneElement(trigger, { disabled: true, title: reason });
  return (
    <FieldPicker
      trigger={trigger}
      label={label}
      fields={fields}
      chosen={[value ?? 'duration']}
      onPick={(field) => onChange(field === 'duration' || field === value ? undefined : field)}
    />
  );
}
