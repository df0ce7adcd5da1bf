// The list in which a shader's options are turned on and off.
import * as vscode from 'vscode';
import { setTarget } from './keptPicks';
import { targetRequest, type Option } from './protocol';
import type { Server } from './server';
import { withoutIcons } from './text';

/** The list comes back after each change, until it is dismissed. */
export async function pickOptions(server: Server, uri: string): Promise<void> {
  for (;;) {
    const target = await server.request(targetRequest, { textDocument: { uri } });
    if (!target) return;
    const items = target.choices.options.map((option) => ({
      option,
      label: `$(${option.value ? 'check' : 'blank'}) ${withoutIcons(option.name)}`,
      description: option.values.length > 0 ? withoutIcons(option.value) : '',
    }));
    const placeHolder = 'Pick an option to change it, or press Escape';
    const chosen = await vscode.window.showQuickPick(items, { title: 'HLSL target: Options', placeHolder });
    const word = chosen && (await wordFor(chosen.option));
    if (!word) return;
    await setTarget(server, uri, { options: `${target.options} ${word}`.trim() });
  }
}

async function wordFor({ name, value, values }: Option): Promise<string | undefined> {
  if (values.length === 0) return value ? `!${name}` : name;
  const [off, other] = ['Not defined', 'Another value'];
  const chosen = await vscode.window.showQuickPick([off, ...values, other], { title: `HLSL target: ${name}` });
  if (chosen === off) return `!${name}`;
  const validateInput = (text: string): string | undefined => (/^\S+$/.test(text) ? undefined : 'Give a value with no spaces.');
  const picked = chosen === other ? await vscode.window.showInputBox({ title: `HLSL target: ${name}`, value, validateInput }) : chosen;
  return picked && `${name}=${picked}`;
}
