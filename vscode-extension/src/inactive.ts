// Dims the branches that #if skips.
import * as vscode from 'vscode';
import { asRange, openDocument } from './documents';
import type { Server } from './server';

export function dimInactiveBranches(server: Server): vscode.Disposable {
  const dimmed = vscode.window.createTextEditorDecorationType({ opacity: '0.45', rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed });
  const skipped = new Map<vscode.TextDocument, vscode.Range[]>();
  const paint = (): void => {
    for (const editor of vscode.window.visibleTextEditors) editor.setDecorations(dimmed, skipped.get(editor.document) ?? []);
  };
  return vscode.Disposable.from(
    dimmed,
    server.onInactiveRegions(({ uri, version, ranges }) => {
      const document = openDocument(uri);
      // Ranges for older text would be misplaced, and newer ones follow. An empty list comes only once.
      if (!document || (version !== document.version && ranges.length > 0)) return;
      skipped.set(document, ranges.map(asRange));
      paint();
    }),
    server.onStopped(() => {
      skipped.clear();
      paint();
    }),
    vscode.window.onDidChangeVisibleTextEditors(paint),
    vscode.workspace.onDidCloseTextDocument((document) => skipped.delete(document)),
  );
}
