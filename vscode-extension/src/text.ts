// VS Code gives meaning to some text in its notifications and labels, and a shader can supply such text.

/** A notification would turn `[a](command:b)` into a link. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}

/** A label would turn `$(name)` into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', '$\u200b(');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
