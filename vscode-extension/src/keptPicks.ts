// The picks that outlast a file's editor and the server. They are in the workspace's state, not in a file of the project.
import * as vscode from 'vscode';
import { ExecuteCommandRequest } from 'vscode-languageclient/node';
import { setTargetCommand, type Pick, type Target } from './protocol';
import type { Server } from './server';
import { messageOf } from './text';

export async function setTarget(server: Server, uri: string, values: Pick): Promise<void> {
  await server.request(ExecuteCommandRequest.type, { command: setTargetCommand, arguments: [{ uri, ...values }] });
}

export class KeptPicks implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;

  constructor(server: Server, private readonly state: vscode.Memento) {
    this.subscriptions = vscode.Disposable.from(
      server.onOpened(async (document) => {
        const uri = document.uri.toString();
        const pick = state.get<Pick>(keyOf(uri));
        if (pick) await setTarget(server, uri, pick).catch((error: unknown) => server.log.warn(`A kept pick is not used: ${messageOf(error)}`));
      }),
      // A file that was just opened has no pick yet, which must not wipe out the kept one.
      server.onTargetChanged(async (target) => {
        if (this.has(target.uri) && Object.keys(target.picked).length > 0) await this.keep(target);
      }),
    );
  }

  has(uri: string): boolean {
    return this.state.get(keyOf(uri)) !== undefined;
  }

  async keep(target: Target): Promise<void> {
    await this.state.update(keyOf(target.uri), target.picked);
  }

  async forget(uri: string): Promise<void> {
    await this.state.update(keyOf(uri), undefined);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}

function keyOf(uri: string): string {
  return `pick ${uri}`;
}
