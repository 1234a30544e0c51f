export function FileDrop({ label, hint, onFile }: { label: string; hint: string; onFile: (file: File) => void }) {
  return (
    <label class="drop">
      <strong>{label}</strong>
      <span class="muted small">{hint}</span>
      <input
        type="file"
        onClick={(event) => (event.currentTarget.value = "")} // so that a corrected file can be chosen again
        onChange={(event) => {
          const file = event.currentTarget.files?.[0];
          if (file) onFile(file);
        }}
      />
    </label>
  );
}
