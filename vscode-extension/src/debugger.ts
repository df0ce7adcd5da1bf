// Starts `hlsl-lsp debug`, with or without a launch.json.
import * as vscode from 'vscode';
import { baseName, isShader } from './documents';
import type { Server } from './server';
import { section } from './settings';

const type = 'hlsl-lsp';

export function offerDebugger(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugAdapterDescriptorFactory(type, {
      createDebugAdapterDescriptor: () => new vscode.DebugAdapterExecutable(server.path, ['debug']),
    }),
    vscode.debug.registerDebugConfigurationProvider(type, {
      resolveDebugConfiguration(folder, given) {
        const document = vscode.window.activeTextEditor?.document;
        // With no launch.json, F5 gives an empty configuration.
        const launch = !given.request && document && isShader(document) ? configurationFor(document.uri, baseName(document.uri), {}) : given;
        const flags = vscode.workspace.getConfiguration(section).get<string[]>('flags', []);
        return { cwd: folder?.uri.fsPath, ...launch, args: [...flags, ...((launch.args as string[] | undefined) ?? [])] };
      },
    }),
  );
}

function configurationFor(uri: vscode.Uri, name: string, more: object): vscode.DebugConfiguration {
  const stopOnEntry = !vscode.debug.breakpoints.some((breakpoint) => breakpoint.enabled && breakpoint instanceof vscode.SourceBreakpoint);
  return { type, request: 'launch', name, program: uri.fsPath, stopOnEntry, ...more };
}

async function start(uri: vscode.Uri, name: string, more: object): Promise<void> {
  // The first stop comes at once, and a view that opens after it shows the variables folded.
  await vscode.commands.executeCommand('workbench.view.debug');
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(uri), configurationFor(uri, name, more));
}

export function debugPixel(uri: vscode.Uri, args: string[]): Promise<void> {
  return start(uri, baseName(uri), { args });
}

export function debugTest(uri: vscode.Uri, test: string): Promise<void> {
  return start(uri, test, { test });
}
