// The status bar item that shows what a file is compiled for, and the picker behind it.
import * as vscode from 'vscode';
import { setTarget, type KeptPicks } from './keptPicks';
import { pickOptions } from './options';
import { targetRequest, type Pick, type Target, type TargetField, type TargetWithChoices } from './protocol';
import type { Server } from './server';
import { withoutIcons } from './text';

const fieldNames: Record<TargetField, string> = { stage: 'Stage', model: 'Shader model', backend: 'Output', variant: 'Variant', includer: 'Includer' };
const fields = Object.keys(fieldNames) as TargetField[];
const backendNames: Partial<Record<string, string>> = { dxil: 'DXIL', spirv: 'SPIR-V', dxbc: 'DXBC' };
const origins: Record<Target['origin'], string> = {
  inferred: 'Nothing in the project states a profile, so it is inferred.',
  'build file': "The profile is from the project's build files.",
  configuration: 'The profile is from shadertoolsconfig.json.',
  comment: 'The profile is from a target comment.',
  flags: 'The profile is from the setting hlsl-lsp.flags.',
};
const remarks: Partial<Record<Target['origin'], string>> = { inferred: ' (inferred)', 'build file': ' (build file)' };

function valueName(field: TargetField, value: string): string {
  if (field === 'includer' && value) return vscode.workspace.asRelativePath(vscode.Uri.parse(value));
  return field === 'backend' ? (backendNames[value] ?? value) : value;
}

function pickedNames(target: Target): string[] {
  const names = fields.filter((field) => target.picked[field]).map((field) => fieldNames[field].toLowerCase());
  return target.picked.options ? [...names, 'options'] : names;
}

function explain(target: Target): string {
  const lines = [target.readFrom ? `The profile is from ${target.readFrom}.` : origins[target.origin]];
  const picked = pickedNames(target);
  if (picked.length > 0) lines.push(`You picked: ${picked.join(', ')}.`);
  for (const { name, stage, model, inferredFrom } of target.entryPoints) {
    lines.push(`${name}: ${stage || 'unknown stage'}, model ${model}${inferredFrom ? `; stage inferred from ${inferredFrom}` : ''}`);
  }
  if (target.entryPoints.length === 0) lines.push('No entry point was found.');
  if (target.engine) lines.push(`${target.engine}'s conventions are assumed.`);
  if (target.options) lines.push(`Options: ${target.options}`);
  if (target.variant) lines.push(`Variant: ${target.variant}`);
  if (target.includer) lines.push(`Read as part of ${valueName('includer', target.includer)}.`);
  return [...lines, 'Click to pick another target.'].join('\n');
}

export function showTargetInStatusBar(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('target', vscode.StatusBarAlignment.Right, 100);
  item.name = 'HLSL Target';
  item.command = 'hlsl-lsp.pickTarget';
  const targets = new Map<string, Target>();
  const update = (): void => {
    const target = targets.get(vscode.window.activeTextEditor?.document.uri.toString() ?? '');
    if (!target) {
      item.hide();
      return;
    }
    const remark = pickedNames(target).length > 0 ? ' (picked)' : (remarks[target.origin] ?? '');
    item.text = `$(target) ${withoutIcons(target.label)}${remark}`;
    item.tooltip = explain(target);
    item.accessibilityInformation = { label: `HLSL target ${target.label}${remark}` };
    item.show();
  };
  return vscode.Disposable.from(
    item,
    server.onTargetChanged((target) => {
      targets.set(target.uri, target);
      update();
    }),
    // The server announces only changes, and a file that is closed and opened at once may have none.
    server.onOpened(async (document) => {
      const uri = document.uri.toString();
      const target = await server.request(targetRequest, { textDocument: { uri } }).catch(() => null);
      if (target && !document.isClosed && !targets.has(uri)) targets.set(uri, target);
      update();
    }),
    server.onStopped(() => {
      targets.clear();
      update();
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      targets.delete(document.uri.toString());
      update();
    }),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}

export async function pickTarget(server: Server, kept: KeptPicks, uri: string): Promise<void> {
  const target = await server.request(targetRequest, { textDocument: { uri } });
  if (!target) throw new Error('this file holds no shader');
  const offered: (vscode.QuickPickItem & { run: () => Promise<void> })[] = fields
    .filter((field) => target.choices[`${field}s`].length > 0)
    .map((field) => ({
      label: fieldNames[field],
      description: withoutIcons(valueName(field, target[field])) + (target.picked[field] ? ' (picked)' : ''),
      run: () => pickField(server, target, field),
    }));
  if (target.choices.options.length > 0) {
    const description = withoutIcons(target.options) + (target.picked.options ? ' (picked)' : '');
    offered.unshift({ label: 'Options', description, run: () => pickOptions(server, uri) });
  }
  if (pickedNames(target).length > 0) {
    if (!kept.has(uri)) offered.push({ label: '$(pin) Keep what was picked', description: 'across restarts', run: () => kept.keep(target) });
    const nothing: Pick = Object.fromEntries([...fields, 'options'].map((name) => [name, '']));
    offered.push({ label: '$(discard) Forget what was picked', run: () => kept.forget(uri).then(() => setTarget(server, uri, nothing)) });
  }
  const placeHolder = kept.has(uri) ? 'What to change; the pick is kept' : 'What to change, until the file is closed';
  await (await vscode.window.showQuickPick(offered, { title: `HLSL target: ${target.label}`, placeHolder }))?.run();
  // An announcement with nothing picked is passed over, so the last pick's undoing is kept here.
  const after = kept.has(uri) && (await server.request(targetRequest, { textDocument: { uri } }));
  if (after) await kept.keep(after);
}

async function pickField(server: Server, target: TargetWithChoices, field: TargetField): Promise<void> {
  const values = target.choices[`${field}s`].map((value) => ({
    value,
    label: withoutIcons(valueName(field, value)),
    description: value === target[field] ? 'current' : '',
  }));
  if (field === 'model') values.reverse();
  const automatic = { value: '', label: 'Automatic', description: 'as the project states or implies' };
  const value = await vscode.window.showQuickPick([automatic, ...values], { title: `HLSL target: ${fieldNames[field]}` });
  if (value) await setTarget(server, target.uri, { [field]: value.value });
}
