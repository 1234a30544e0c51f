// Many changes at once, from a CSV file: each row goes through the same API as a form would.
import { useState } from "preact/hooks";
import { messageOf } from "../../lib/api";
import { formatCount } from "../../lib/format";
import { useAction } from "../../lib/load";
import { Button } from "../../ui/button";
import { Dialog } from "../../ui/dialog";
import { Select } from "../../ui/form";
import { Badge } from "../../ui/layout";
import { Notice } from "../../ui/states";
import { Table } from "../../ui/table";
import { FileDrop } from "../common/file_drop";
import { parseCsv, readText, saveCsv, type CsvRow } from "./csv";

export interface BulkTask {
  name: string;
  title: string;
  help: string;
  columns: string[];
  template: CsvRow[];
  /** Must be idempotent. It resolves to false if there was nothing to do. */
  apply: (row: CsvRow) => Promise<unknown>;
}

interface Line {
  number: number;
  row: CsvRow;
  outcome?: "done" | "unchanged";
  error?: string;
}

function outcomeOf({ outcome, error }: Line) {
  if (error) return <span class="fault">{error}</span>;
  return (
    outcome && <Badge tone={outcome === "done" ? "good" : "unknown"}>{outcome === "done" ? "Done" : "No change"}</Badge>
  );
}

function Task({ task, onClose, onChange }: { task: BulkTask; onClose: () => void; onChange: () => void }) {
  const [lines, setLines] = useState<Line[]>([]);
  const reading = useAction();
  const waiting = lines.filter((line) => !line.outcome);
  const failed = lines.filter((line) => line.error);
  const read = async (file: File) => {
    setLines([]);
    const found = parseCsv(await readText(file), task.columns);
    if (found.length === 0) throw new Error("The file has no rows below its headings.");
    setLines(found);
  };
  const apply = async () => {
    for (const line of waiting) {
      const result = await task.apply(line.row).then(
        (done): Partial<Line> => ({ outcome: done === false ? "unchanged" : "done", error: undefined }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      setLines((all) => all.map((one) => (one.row === line.row ? { ...one, ...result } : one)));
    }
    onChange();
  };
  return (
    <>
      <p class="muted">{task.help}</p>
      <div class="row">
        <Button small onClick={() => saveCsv(`${task.name}.csv`, task.columns, task.template)}>
          Download the list to fill in
        </Button>
      </div>
      <FileDrop
        label="Choose the filled-in CSV file, or drop it here"
        hint={`Columns: ${task.columns.join(", ")}`}
        onFile={(file) => void reading.run(() => read(file))}
      />
      {reading.error && <Notice kind="error">{reading.error}</Notice>}
      {lines.length > 0 && (
        <div class="preview">
          <Table
            label="The file’s rows"
            rows={[...failed, ...lines.filter((line) => !line.error)]}
            columns={[
              { title: "Row", cell: (line) => line.number },
              ...task.columns
                .filter((column) => lines.some(({ row }) => row[column]))
                .map((column) => ({ title: column, cell: (line: Line) => line.row[column] })),
              { title: "Result", cell: outcomeOf },
            ]}
          />
        </div>
      )}
      {failed.length > 0 && (
        <Notice kind="error">
          {formatCount(failed.length, "row")} failed. Correct the file and choose it again: the other rows will not be
          added twice.
        </Notice>
      )}
      {lines.length > 0 && waiting.length === 0 && (
        <Notice kind="good">{formatCount(lines.length, "row")} applied.</Notice>
      )}
      <div class="row">
        {waiting.length > 0 && (
          <Button kind="primary" onClick={apply}>
            {failed.length === waiting.length ? "Try again" : `Apply ${formatCount(waiting.length, "row")}`}
          </Button>
        )}
        <Button onClick={onClose}>Close</Button>
      </div>
    </>
  );
}

export function BulkButton({ tasks, onChange }: { tasks: BulkTask[]; onChange: () => void }) {
  const [name, setName] = useState<string>();
  const task = tasks.find((one) => one.name === name);
  const close = () => setName(undefined);
  return (
    <>
      <Button onClick={() => setName(tasks[0]?.name)}>Many at once</Button>
      {task && (
        <Dialog title="Many at once, from a spreadsheet" wide onClose={close}>
          <Select
            label="What to do"
            value={name}
            onChange={setName}
            options={tasks.map((one) => [one.name, one.title])}
          />
          <Task key={name} task={task} onClose={close} onChange={onChange} />
        </Dialog>
      )}
    </>
  );
}
