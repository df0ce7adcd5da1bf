// Which documents go to the server, and places in them.
import * as vscode from 'vscode';
import type { Range, TextDocumentPositionParams } from 'vscode-languageclient/node';

export const shaderSelector = [
  { language: 'hlsl', scheme: 'file' },
  { language: 'hlsl', scheme: 'untitled' },
  { language: 'shaderlab', scheme: 'file' },
  { language: 'shaderlab', scheme: 'untitled' },
];

export function isShader(document: vscode.TextDocument): boolean {
  return vscode.languages.match(shaderSelector, document) > 0;
}

export function openDocument(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}

export function baseName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}

export function cursorOf(editor: vscode.TextEditor): TextDocumentPositionParams {
  const { line, character } = editor.selection.active;
  return { textDocument: { uri: editor.document.uri.toString() }, position: { line, character } };
}

export function asRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
