import type { LucideIcon } from 'lucide-react';
import { memo } from 'react';
import type { ComponentProps, ReactElement } from 'react';

type ButtonProps = ComponentProps<'button'>;

/** An icon is costly to make, and never changes with its button. */
export const SteadyIcon = memo(function SteadyIcon({ icon: Icon }: { icon: LucideIcon }): ReactElement {
  return <Icon />;
});

export function IconButton({
  icon,
  label,
  ...rest
}: ButtonProps & { icon: LucideIcon; label: string }): ReactElement {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...rest}>
      <SteadyIcon icon={icon} />
    </button>
  );
}

interface SegmentsProps<T> {
  label: string;
  choices: [value: T, title: string][];
  value: T;
  onChange(value: T): void;
}

export function Segments<T>({ label, choices, value, onChange }: SegmentsProps<T>): ReactElement {
  return (
    <div className="segments" role="group" aria-label={label}>
      {choices.map(([choice, title]) => (
        <button key={title} type="button" aria-pressed={choice === value} onClick={() => onChange(choice)}>
          {title}
        </button>
      ))}
    </div>
  );
}
