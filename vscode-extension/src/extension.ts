import * as vscode from 'vscode';
import type { TextDocumentPositionParams } from 'vscode-languageclient/node';
import { cursorOf, isShader } from './documents';
import { SharedHeaders, switchHeaderCommand } from './headers';
import { dimInactiveBranches } from './inactive';
import { KeptPicks } from './keptPicks';
import { Listings } from './listings';
import { listingViewCommand, samplerViewCommand, type ListingKind, type ListingParams } from './protocol';
import { SamplerPanel } from './samplerPanel';
import { Server } from './server';
import { recogniseSharedSuffixes } from './sharedSuffixes';
import { pickTarget, showTargetInStatusBar } from './target';
import { messageOf, withoutLinks } from './text';

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const kept = new KeptPicks(server, context.workspaceState);
  const listings = new Listings(server);
  const sampler = new SamplerPanel(server, context.extensionUri);
  const headers = new SharedHeaders(server);
  const list = (kind: ListingKind) => () => listings.show({ ...cursor(), kind });
  context.subscriptions.push(
    kept,
    listings,
    sampler,
    headers,
    recogniseSharedSuffixes(),
    dimInactiveBranches(server),
    showTargetInStatusBar(server),
    vscode.window.onDidChangeActiveTextEditor(updateContext),
    vscode.workspace.onDidOpenTextDocument(updateContext),
    command('hlsl-lsp.pickTarget', () => pickTarget(server, kept, cursor().textDocument.uri)),
    command('hlsl-lsp.showDXIL', list('dxil')),
    command('hlsl-lsp.showSPIRV', list('spirv')),
    command('hlsl-lsp.compareFixes', list('fixes')),
    command('hlsl-lsp.showDXCListing', list('dxc')),
    command('hlsl-lsp.showFXCListing', list('fxc')),
    command('hlsl-lsp.openSampler', () => sampler.show(cursor())),
    command(switchHeaderCommand, () => headers.switchLanguage()),
    command('hlsl-lsp.restart', () => server.restart()),
    command('hlsl-lsp.showLog', () => server.log.show()),
    command(listingViewCommand, (params) => listings.show(params as ListingParams)),
    command(samplerViewCommand, (params) => sampler.show(params as TextDocumentPositionParams)),
  );
  updateContext();
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}

function command(name: string, run: (argument: unknown) => Promise<void> | void): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (argument: unknown) => {
    try {
      await run(argument);
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(`HLSL: ${messageOf(error)}`));
    }
  });
}

function cursor(): TextDocumentPositionParams {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !isShader(editor.document)) throw new Error('put the cursor in a shader first');
  return cursorOf(editor);
}

function updateContext(): void {
  const document = vscode.window.activeTextEditor?.document;
  void vscode.commands.executeCommand('setContext', 'hlsl-lsp.inShader', document !== undefined && isShader(document));
}
