// Hosts the sampler panel's page. It knows which call is shown, and passes the page's questions on to the server.
import * as vscode from 'vscode';
import type { TextDocumentPositionParams } from 'vscode-languageclient/node';
import { baseName, isShader, openDocument } from './documents';
import { loadPage } from './page';
import { sampleRequest } from './protocol';
import type { FromPage, SampleOptions, ToPage } from './sample';
import type { Server } from './server';
import { messageOf } from './text';

export class SamplerPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  /** The offset moves with edits, so the panel stays on its call. */
  private call: { uri: string; offset: number } | undefined;
  /** From the last answer. An edit since then makes it stale. */
  private keep: object | undefined;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server, private readonly extensionUri: vscode.Uri) {
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.onDidChangeTextDocument((change) => this.edited(change)),
      server.onTargetChanged(({ uri }) => {
        if (uri === this.call?.uri) this.post({ type: 'sourceChanged' });
      }),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.panel?.dispose();
  }

  show({ textDocument: { uri }, position }: TextDocumentPositionParams): void {
    const document = openDocument(uri);
    if (!document) throw new Error('the shader is no longer open');
    this.call = { uri, offset: document.offsetAt(new vscode.Position(position.line, position.character)) };
    if (this.panel) {
      this.panel.reveal();
      this.post({ type: 'open' });
    } else {
      this.panel = this.create();
    }
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel('hlsl-lsp.sampler', 'Sampler', vscode.ViewColumn.Beside, { retainContextWhenHidden: true });
    const { webview } = panel;
    loadPage(webview, this.extensionUri, 'panel', 'Sampler');
    webview.onDidReceiveMessage((message: FromPage) => {
      if (message.type === 'ready') this.post({ type: 'open' });
      else if (message.type === 'keep') void this.keepValues();
      else void this.sample(message.options).then((reply) => webview.postMessage(reply)).catch(() => false); // The panel may have closed.
    });
    panel.onDidDispose(() => {
      this.panel = this.call = undefined;
    });
    return panel;
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }

  private async sample(options: SampleOptions): Promise<ToPage> {
    const { call } = this;
    const document = call && openDocument(call.uri);
    if (!document) return { type: 'refusal', message: 'The shader is no longer open.' };
    const { line, character } = document.positionAt(call.offset);
    const { version } = document;
    try {
      const answer = await this.server.request(sampleRequest, { ...options, textDocument: { uri: call.uri }, position: { line, character } });
      this.keep = document.version === version ? answer?.keep : undefined;
      return { type: 'answer', answer, place: `${baseName(document.uri)}:${line + 1}` };
    } catch (error) {
      return { type: 'refusal', message: messageOf(error) };
    }
  }

  private async keepValues(): Promise<void> {
    const { keep } = this;
    this.keep = undefined;
    // With nothing to write, the values have been kept already.
    if (keep && !(await this.server.applyEdit(keep))) void vscode.window.showWarningMessage('The values could not be written as comments.');
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const { call } = this;
    if (!call || contentChanges.length === 0 || !isShader(document)) return;
    if (document.uri.toString() === call.uri) {
      this.keep = undefined;
      for (const { rangeOffset, rangeLength, text } of contentChanges) {
        if (rangeOffset + rangeLength <= call.offset) call.offset += text.length - rangeLength;
        else if (rangeOffset < call.offset) call.offset = Math.min(call.offset, rangeOffset + text.length);
      }
    }
    // An edit to another shader counts too, since it may be a header.
    this.post({ type: 'sourceChanged' });
  }
}
