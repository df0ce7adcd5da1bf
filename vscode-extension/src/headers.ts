// A header that C++ and shaders share stays with the C++ tools. The user can have one document read as HLSL, and switch it back.
import * as vscode from 'vscode';
import { targetRequest } from './protocol';
import type { Server } from './server';

export const switchHeaderCommand = 'hlsl-lsp.switchHeader';
const headerLanguages = ['c', 'cpp', 'cuda-cpp', 'objective-c', 'objective-cpp', 'plaintext'];

function isHeader(document: vscode.TextDocument): boolean {
  return document.uri.scheme === 'file' && /\.(h|hh|hpp|hxx|inc|inl)$/i.test(document.uri.path);
}

export class SharedHeaders implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('header', vscode.StatusBarAlignment.Right, 101);
  /** The language that each switched document had, by URI. */
  private readonly languages = new Map<string, string>();
  private readonly listeners: vscode.Disposable[];

  constructor(private readonly server: Server) {
    this.item.name = 'HLSL Shared Header';
    this.item.command = switchHeaderCommand;
    const update = (): void => void this.update();
    // A change of language reopens the document.
    this.listeners = [vscode.window.onDidChangeActiveTextEditor(update), vscode.workspace.onDidOpenTextDocument(update)];
  }

  dispose(): void {
    vscode.Disposable.from(this.item, ...this.listeners).dispose();
  }

  async switchLanguage(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isHeader(document)) throw new Error('put the cursor in a header of C or C++ first');
    const uri = document.uri.toString();
    if (document.languageId === 'hlsl') {
      await vscode.languages.setTextDocumentLanguage(document, this.languages.get(uri) ?? 'cpp');
    } else {
      this.languages.set(uri, document.languageId);
      await vscode.languages.setTextDocumentLanguage(document, 'hlsl');
    }
  }

  private async update(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    this.item.hide();
    if (!document || !isHeader(document)) return;
    if (document.languageId === 'hlsl' && this.languages.has(document.uri.toString())) {
      this.show('Back to C++', 'Give this header back to its own language.');
    } else if (headerLanguages.includes(document.languageId) && (await this.isIncludedByShader(document))) {
      const isStillInView = vscode.window.activeTextEditor?.document === document && document.languageId !== 'hlsl';
      if (isStillInView) this.show('Read as HLSL', 'A shader includes this header. Read it as HLSL until it is closed.');
    }
  }

  private show(text: string, tooltip: string): void {
    Object.assign(this.item, { text: `$(arrow-swap) ${text}`, tooltip });
    this.item.show();
  }

  /** It is false while the server is not running, so a header alone never starts it. */
  private async isIncludedByShader(document: vscode.TextDocument): Promise<boolean> {
    const target = await this.server.request(targetRequest, { textDocument: { uri: document.uri.toString() } }).catch(() => null);
    return Boolean(target?.includer);
  }
}
