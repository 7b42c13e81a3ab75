interface Props {
  label: string;
  accept?: string;
  /** Takes several files, and gives each to `onFile`. */
  multiple?: boolean;
  onFile(file: File): void;
}

export function FileButton({ label, accept, multiple, onFile }: Props) {
  function picked({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    for (const file of input.files ?? []) onFile(file);
    // The same file may be chosen again once it has been mended.
    input.value = "";
  }
  return (
    <label class="button">
      {label}
      <input type="file" class="unseen" accept={accept} multiple={multiple} onChange={picked} />
    </label>
  );
}
