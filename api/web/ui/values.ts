/** What a form holds, by the fields' names. */
export class Values {
  constructor(private readonly data: FormData) {}

  /** As typed, for passwords. */
  raw(name: string): string {
    return this.all(name)[0] ?? "";
  }

  /** Trimmed, and null when empty. */
  text(name: string): string | null {
    return this.raw(name).trim() || null;
  }

  number(name: string): number | null {
    return this.text(name) === null ? null : Number(this.text(name));
  }

  checked(name: string): boolean {
    return this.data.has(name);
  }

  /** The values of the ticked boxes that share a name. */
  all(name: string): string[] {
    return this.data.getAll(name).filter((value) => typeof value === "string");
  }
}
