interface Props {
  label: string;
  accept?: string;
  onFile(file: File): void;
}

export function FileButton({ label, accept, onFile }: Props) {
  function picked({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    const file = input.files?.[0];
    if (file) onFile(file);
    // The same file may be chosen again once it has been mended.
    input.value = "";
  }
  return (
    <label class="button">
      {label}
      <input type="file" class="unseen" accept={accept} onChange={picked} />
    </label>
  );
}
